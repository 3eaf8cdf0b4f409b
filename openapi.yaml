openapi: 3.1.0
info:
  title: Team Channel-SLAM
  description: Vehicle positions from radio multipath.
  version: 0.1.0
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
  schemas:
    Settings:
      type: object
      properties:
        estimator:
          description: "Default: joint"
          anyOf:
            - type: string
              enum:
                - joint
                - particle
            - type: "null"
        sensors:
          anyOf:
            - type: string
              enum:
                - ordinary
                - exact
              description: ordinary, the default of joint, allows for what real cars, roads
                and arrays get wrong; exact only for what noise names
            - type: "null"
        origin:
          anyOf:
            - type: object
              properties:
                lat:
                  type: number
                  minimum: -90
                  maximum: 90
                  description: WGS84 latitude in degrees
                lon:
                  type: number
                  minimum: -180
                  maximum: 180
                  description: WGS84 longitude in degrees
              required:
                - lat
                - lon
              additionalProperties: false
              description: Where x = y = 0
            - type: "null"
        baseStations:
          anyOf:
            - maxItems: 256
              type: array
              items:
                type: object
                properties:
                  id:
                    type: string
                    minLength: 1
                    maxLength: 128
                  x:
                    anyOf:
                      - type: number
                        minimum: -10000000
                        maximum: 10000000
                        description: Metres east
                      - type: "null"
                  y:
                    anyOf:
                      - type: number
                        minimum: -10000000
                        maximum: 10000000
                        description: Metres north
                      - type: "null"
                  lat:
                    anyOf:
                      - type: number
                        minimum: -90
                        maximum: 90
                        description: WGS84 latitude in degrees
                      - type: "null"
                  lon:
                    anyOf:
                      - type: number
                        minimum: -180
                        maximum: 180
                        description: WGS84 longitude in degrees
                      - type: "null"
                  z:
                    type: number
                    minimum: -10000
                    maximum: 10000
                  array:
                    anyOf:
                      - type: object
                        properties:
                          bearingDeg:
                            description: "Of the boresight, counter-clockwise from +x. Default: 0"
                            anyOf:
                              - type: number
                                minimum: -360
                                maximum: 360
                              - type: "null"
                          downtiltDeg:
                            description: "Of the boresight, below the horizon. Default: 0"
                            anyOf:
                              - type: number
                                minimum: -180
                                maximum: 180
                              - type: "null"
                          slantDeg:
                            description: "About the boresight. Default: 0"
                            anyOf:
                              - type: number
                                minimum: -360
                                maximum: 360
                              - type: "null"
                        additionalProperties: false
                        description: α, β and γ of 3GPP TR 38.901 7.1.3. Where given, angles at the
                          station are in the array's frame
                      - type: "null"
                required:
                  - id
                  - z
                additionalProperties: false
              description: Surveyed stations
            - type: "null"
        neighbours:
          anyOf:
            - maxItems: 32
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 128
              description: Segments that vehicles arrive from, and whose positions they go on
                from
            - type: "null"
        antennaHeightM:
          description: "Default: 1.5"
          anyOf:
            - type: number
              minimum: -10000
              maximum: 10000
            - type: "null"
        angleFrame:
          description: "Default: segment"
          anyOf:
            - type: string
              enum:
                - segment
                - vehicle
            - type: "null"
        noise:
          description: Standard deviations
          anyOf:
            - type: object
              properties:
                rangeM:
                  description: "Default: 0.2"
                  anyOf:
                    - type: number
                      minimum: 0.0001
                      maximum: 100000
                    - type: "null"
                angleDeg:
                  description: "Default: 1"
                  anyOf:
                    - type: number
                      minimum: 0.0001
                      maximum: 180
                    - type: "null"
                speedMps:
                  description: "Of each motion report. Default: 0.1"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 100
                    - type: "null"
                headingDeg:
                  description: "Of each motion report. Default: 0.1"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 180
                    - type: "null"
                fixM:
                  description: "Of each axis of a fix without sigmaM. Default: 3"
                  anyOf:
                    - type: number
                      minimum: 0.0001
                      maximum: 100000
                    - type: "null"
                fixCorrelationS:
                  description: "How long a GNSS error persists. Default: 60"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 86400
                    - type: "null"
                clockBiasM:
                  description: "Above 0, clock biases are estimated. Default: 0"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 1000000
                    - type: "null"
                clockDriftMps:
                  description: "Above 0, clock drifts are estimated. Default: 0"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 100000
                    - type: "null"
                clockWalkM:
                  description: "Random walk of a free clock in one second. Default: 0.05"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 1000
                    - type: "null"
                headingBiasDeg:
                  description: "Above 0, heading biases are estimated. Default: 0"
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 180
                    - type: "null"
                speedScale:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 1
                      description: Share by which a speed is off. Default 0.02, or 0 with exact
                        sensors
                    - type: "null"
                leverM:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 30
                      description: From the rear axle to the antenna. Default 1, or 0 with exact
                        sensors
                    - type: "null"
                grade:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 1
                      description: The road's rise per metre. Default 0.05, or 0 with exact sensors
                    - type: "null"
                arrayTurnDeg:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 180
                      description: How far a station's array is turned. Default 1, or 0 with exact
                        sensors
                    - type: "null"
                yawRateDegS:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 180
                      description: Of each motion report. Default 0.2
                    - type: "null"
                yawRateBiasDegS:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 180
                      description: Of a gyro's lasting error. Default 0.3
                    - type: "null"
                stationAngleDeg:
                  anyOf:
                    - type: number
                      minimum: 0.0001
                      maximum: 180
                      description: Of angles at the station. Defaults to angleDeg
                    - type: "null"
              additionalProperties: false
            - type: "null"
        particles:
          anyOf:
            - type: object
              properties:
                vehicle:
                  description: "Default: 120"
                  anyOf:
                    - type: integer
                      minimum: 2
                      maximum: 2000
                    - type: "null"
                transmitter:
                  description: "Default: 120"
                  anyOf:
                    - type: integer
                      minimum: 2
                      maximum: 2000
                    - type: "null"
                kernel:
                  description: "From the noise, or the paper's fixed width. Default: noise"
                  anyOf:
                    - type: string
                      enum:
                        - noise
                        - printed
                    - type: "null"
              additionalProperties: false
            - type: "null"
        seed:
          description: "Default: 0"
          anyOf:
            - type: string
              maxLength: 256
            - type: "null"
        maxLateMs:
          description: "How late a report may come. Default: 1000"
          anyOf:
            - type: number
              minimum: 0
              maximum: 600000
            - type: "null"
        vehicleTimeoutS:
          description: "Silence after which a vehicle leaves. Default: 30"
          anyOf:
            - type: number
              exclusiveMinimum: 0
              maximum: 604800
            - type: "null"
        historyS:
          description: "How long tracks and input are kept. Default: 600"
          anyOf:
            - type: number
              minimum: 0
              maximum: 2592000
            - type: "null"
      additionalProperties: false
      examples:
        - baseStations:
            - id: bs-1
              x: 70
              y: 0
              z: 8
    Segment:
      type: object
      properties:
        id:
          type: string
        settings:
          $ref: "#/components/schemas/Settings"
        vehicles:
          type: integer
        transmitters:
          type: integer
        arrays:
          type: array
          items:
            type: object
            properties:
              baseStationId:
                type: string
              turnDeg:
                type: number
                description: How far the array is turned from its settings, counter-clockwise
              sigmaDeg:
                type: number
              bearingDeg:
                type: number
                description: The value to set as the station's array.bearingDeg
            required:
              - baseStationId
              - turnDeg
              - sigmaDeg
              - bearingDeg
          description: The stations whose angles have been used
        diagnostics:
          type: array
          items:
            type: object
            properties:
              code:
                type: string
              message:
                type: string
              vehicleIds:
                type: array
                items:
                  type: string
                description: Where only some senders are at fault
              baseStationIds:
                type: array
                items:
                  type: string
                description: Where stations are at fault
            required:
              - code
              - message
          description: Settings, conventions and sources that the data contradict
        recentDiagnostics:
          type: array
          items:
            type: object
            properties:
              code:
                type: string
              message:
                type: string
              vehicleIds:
                type: array
                items:
                  type: string
                description: Where only some senders are at fault
              baseStationIds:
                type: array
                items:
                  type: string
                description: Where stations are at fault
              fromMs:
                type: number
                description: The time of the first report under which it was listed
              toMs:
                type: number
                description: The time of the last
            required:
              - code
              - message
              - fromMs
              - toMs
          description: The last 20 that have cleared, oldest first
        lastReceivedMs:
          type: number
          description: When the service last took a report, in Unix time
      required:
        - id
        - settings
        - vehicles
        - transmitters
        - diagnostics
    Report:
      type: object
      properties:
        vehicleId:
          type: string
          minLength: 1
          maxLength: 128
        timeMs:
          anyOf:
            - type: number
              minimum: -8640000000000000
              maximum: 8640000000000000
              description: Milliseconds from any fixed zero; or give time
            - type: "null"
        time:
          anyOf:
            - type: string
              maxLength: 64
              format: date-time
            - type: "null"
        motion:
          anyOf:
            - type: object
              properties:
                speedMps:
                  anyOf:
                    - type: number
                      minimum: -200
                      maximum: 200
                      description: Negative in reverse
                    - type: "null"
                headingDeg:
                  anyOf:
                    - type: number
                      description: Clockwise from north
                    - type: "null"
                vx:
                  anyOf:
                    - type: number
                      minimum: -200
                      maximum: 200
                    - type: "null"
                vy:
                  anyOf:
                    - type: number
                      minimum: -200
                      maximum: 200
                    - type: "null"
                yawRateDegS:
                  anyOf:
                    - type: number
                      minimum: -720
                      maximum: 720
                      description: Left is positive
                    - type: "null"
                sigmaSpeedMps:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 100
                      description: In place of noise.speedMps
                    - type: "null"
                sigmaHeadingDeg:
                  anyOf:
                    - type: number
                      minimum: 0
                      maximum: 180
                      description: In place of noise.headingDeg
                    - type: "null"
              additionalProperties: false
            - type: "null"
        fix:
          anyOf:
            - type: object
              properties:
                x:
                  anyOf:
                    - type: number
                      minimum: -10000000
                      maximum: 10000000
                      description: Metres east
                    - type: "null"
                y:
                  anyOf:
                    - type: number
                      minimum: -10000000
                      maximum: 10000000
                      description: Metres north
                    - type: "null"
                lat:
                  anyOf:
                    - type: number
                      minimum: -90
                      maximum: 90
                      description: WGS84 latitude in degrees
                    - type: "null"
                lon:
                  anyOf:
                    - type: number
                      minimum: -180
                      maximum: 180
                      description: WGS84 longitude in degrees
                    - type: "null"
                sigmaM:
                  anyOf:
                    - type: number
                      minimum: 0.0001
                      maximum: 100000
                    - type: "null"
              additionalProperties: false
            - type: "null"
        antennaHeightM:
          anyOf:
            - type: number
              minimum: -10000
              maximum: 10000
              description: Kept for later reports
            - type: "null"
        paths:
          anyOf:
            - maxItems: 256
              type: array
              items:
                type: object
                properties:
                  rangeM:
                    anyOf:
                      - type: number
                        minimum: -1000000
                        maximum: 1000000
                        description: Length of the whole path; or give delayNs
                      - type: "null"
                  delayNs:
                    anyOf:
                      - type: number
                        minimum: -3335641
                        maximum: 3335641
                      - type: "null"
                  azimuthDeg:
                    anyOf:
                      - type: number
                        description: Direction of arrival, counter-clockwise from +x or from the nose
                      - type: "null"
                  zenithDeg:
                    anyOf:
                      - type: number
                        minimum: -15
                        maximum: 195
                        description: 90 is level; or give elevationDeg
                      - type: "null"
                  elevationDeg:
                    anyOf:
                      - type: number
                        minimum: -105
                        maximum: 105
                      - type: "null"
                  stationAzimuthDeg:
                    anyOf:
                      - type: number
                        description: Direction in which it leaves a surveyed station, counter-clockwise
                          from +x or in the array's frame
                      - type: "null"
                  stationZenithDeg:
                    anyOf:
                      - type: number
                        minimum: -15
                        maximum: 195
                        description: 90 is level; or give stationElevationDeg
                      - type: "null"
                  stationElevationDeg:
                    anyOf:
                      - type: number
                        minimum: -105
                        maximum: 105
                      - type: "null"
                  id:
                    anyOf:
                      - anyOf:
                          - type: string
                            minLength: 1
                            maxLength: 128
                          - type: integer
                        description: This vehicle's label for the path
                      - type: "null"
                  baseStationId:
                    anyOf:
                      - type: string
                        minLength: 1
                        maxLength: 128
                      - type: "null"
                  powerDb:
                    anyOf:
                      - type: number
                        minimum: -1000
                        maximum: 1000
                      - type: "null"
                  sigmaRangeM:
                    anyOf:
                      - type: number
                        minimum: 0.0001
                        maximum: 100000
                      - type: "null"
                  sigmaAngleDeg:
                    anyOf:
                      - type: number
                        minimum: 0.0001
                        maximum: 180
                      - type: "null"
                  sigmaStationAngleDeg:
                    anyOf:
                      - type: number
                        minimum: 0.0001
                        maximum: 180
                      - type: "null"
                additionalProperties: false
            - type: "null"
      required:
        - vehicleId
      additionalProperties: false
      examples:
        - &a1
          vehicleId: bus-7
          timeMs: 1000
          motion:
            speedMps: 10
            headingDeg: 90
          fix:
            x: 31
            y: -2
          paths:
            - rangeM: 40.5
              azimuthDeg: 0
              zenithDeg: 80.8
    Batch:
      type: object
      properties:
        reports:
          type: array
          items:
            $ref: "#/components/schemas/Report"
      required:
        - reports
      additionalProperties: false
      examples:
        - reports:
            - *a1
    BatchResult:
      type: object
      properties:
        positions:
          type: array
          items:
            $ref: "#/components/schemas/Position"
        pending:
          type: array
          items:
            type: string
          description: Vehicles that cannot be placed yet
        rejected:
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                description: Counts the reports of the batch from 0
              code:
                type: string
                enum:
                  - invalid_report
                  - stale
                  - duplicate
                  - forbidden
                  - too_many_vehicles
              message:
                type: string
            required:
              - index
              - code
              - message
      required:
        - positions
        - pending
        - rejected
    Position:
      type: object
      properties:
        vehicleId:
          type: string
        timeMs:
          type: number
        x:
          type: number
        y:
          type: number
        lat:
          type: number
        lon:
          type: number
        z:
          type: number
          description: The antenna's height, where it is estimated
        vx:
          type: number
        vy:
          type: number
        headingDeg:
          type: number
          description: Of the nose, clockwise from north, in [0, 360), where it is known
        covariance:
          type: object
          properties:
            xx:
              type: number
            xy:
              type: number
            yy:
              type: number
          required:
            - xx
            - xy
            - yy
          description: In m², the map's uncertainty included
        ellipse95:
          type: object
          properties:
            semiMajorM:
              type: number
            semiMinorM:
              type: number
            orientationDeg:
              type: number
              description: Of the major axis, clockwise from north, in [0, 180)
          required:
            - semiMajorM
            - semiMinorM
            - orientationDeg
        protectionLevelM:
          type: number
          description: A radius that the horizontal error passes in under 1 position of
            10,000, also with one faulty source. Absent while nothing
            cross-checks the position
        mode:
          type: string
          enum:
            - anchored
            - cooperative
            - solo
            - dead-reckoning
        pathsUsed:
          type: integer
      required:
        - vehicleId
        - timeMs
        - x
        - y
        - vx
        - vy
        - covariance
        - ellipse95
        - mode
        - pathsUsed
      examples:
        - vehicleId: bus-7
          timeMs: 1000
          x: 30.02
          y: -0.03
          vx: 10
          vy: 0
          covariance:
            xx: 0.0025
            xy: 0
            yy: 0.0016
          ellipse95:
            semiMajorM: 0.122
            semiMinorM: 0.098
            orientationDeg: 90
          mode: anchored
          pathsUsed: 1
    Transmitter:
      type: object
      properties:
        id:
          type: string
        kind:
          type: string
          enum:
            - station
            - mirror
            - scatterer
            - unknown
        baseStationId:
          type: string
        x:
          type: number
        y:
          type: number
        lat:
          type: number
        lon:
          type: number
        z:
          type: number
        extraDistanceM:
          type: number
          description: The length of the path before it reaches a scatterer
        covariance:
          type: object
          properties:
            xx:
              type: number
            xy:
              type: number
            yy:
              type: number
            zz:
              type: number
          required:
            - xx
            - xy
            - yy
            - zz
        sigmaExtraDistanceM:
          type: number
        seenBy:
          type: array
          items:
            type: object
            properties:
              vehicleId:
                type: string
              pathIndex:
                type: integer
              pathId:
                type: string
            required:
              - vehicleId
              - pathIndex
      required:
        - id
        - kind
        - x
        - y
        - z
        - extraDistanceM
        - covariance
        - sigmaExtraDistanceM
        - seenBy
    Wall:
      type: object
      properties:
        id:
          type: string
        transmitterId:
          type: string
        from:
          type: object
          properties:
            x:
              type: number
            y:
              type: number
            lat:
              type: number
            lon:
              type: number
          required:
            - x
            - y
        to:
          type: object
          properties:
            x:
              type: number
            y:
              type: number
            lat:
              type: number
            lon:
              type: number
          required:
            - x
            - y
      required:
        - id
        - transmitterId
        - from
        - to
    Map:
      type: object
      properties:
        transmitters:
          type: array
          items:
            $ref: "#/components/schemas/Transmitter"
        walls:
          type: array
          items:
            $ref: "#/components/schemas/Wall"
      required:
        - transmitters
        - walls
    ClientMessage:
      type: object
      properties:
        type:
          type: string
          const: measurements
        id:
          anyOf:
            - anyOf:
                - type: string
                  maxLength: 256
                - type: number
            - type: "null"
        reports:
          type: array
          items:
            $ref: "#/components/schemas/Report"
      required:
        - type
        - reports
      additionalProperties: false
      examples:
        - type: measurements
          id: "1"
          reports:
            - *a1
    ServerMessage:
      oneOf:
        - type: object
          properties:
            type:
              type: string
              const: positions
            positions:
              type: array
              items:
                $ref: "#/components/schemas/Position"
          required:
            - type
            - positions
        - type: object
          properties:
            type:
              type: string
              const: map
            transmitters:
              type: array
              items:
                $ref: "#/components/schemas/Transmitter"
            walls:
              type: array
              items:
                $ref: "#/components/schemas/Wall"
          required:
            - type
            - transmitters
            - walls
        - type: object
          properties:
            type:
              type: string
              const: left
            vehicleIds:
              type: array
              items:
                type: string
          required:
            - type
            - vehicleIds
        - type: object
          properties:
            type:
              type: string
              const: ack
            id:
              anyOf:
                - anyOf:
                    - type: string
                      maxLength: 256
                    - type: number
                - type: "null"
            positions:
              type: array
              items:
                $ref: "#/components/schemas/Position"
            pending:
              type: array
              items:
                type: string
              description: Vehicles that cannot be placed yet
            rejected:
              type: array
              items:
                type: object
                properties:
                  index:
                    type: integer
                    description: Counts the reports of the batch from 0
                  code:
                    type: string
                    enum:
                      - invalid_report
                      - stale
                      - duplicate
                      - forbidden
                      - too_many_vehicles
                  message:
                    type: string
                required:
                  - index
                  - code
                  - message
          required:
            - type
            - positions
            - pending
            - rejected
        - type: object
          properties:
            type:
              type: string
              const: error
            id:
              anyOf:
                - anyOf:
                    - type: string
                      maxLength: 256
                    - type: number
                - type: "null"
            code:
              type: string
              enum:
                - malformed_request
                - unauthorized
                - forbidden
                - not_found
                - segment_not_found
                - vehicle_not_found
                - method_not_allowed
                - request_timeout
                - settings_conflict
                - map_conflict
                - too_large
                - unsupported_media_type
                - invalid_request
                - unsupported_setting
                - estimator_failed
                - upgrade_required
                - too_many_segments
                - too_many_sockets
                - queue_full
                - internal
                - segment_damaged
                - unavailable
            message:
              type: string
          required:
            - type
            - code
            - message
      examples:
        - type: left
          vehicleIds:
            - bus-7
    Feature:
      type: object
      properties:
        type:
          type: string
          const: Feature
        id:
          type: string
        geometry:
          oneOf:
            - type: object
              properties:
                type:
                  type: string
                  const: Point
                coordinates:
                  minItems: 2
                  maxItems: 2
                  type: array
                  items:
                    type: number
                  description: Longitude, then latitude
              required:
                - type
                - coordinates
            - type: object
              properties:
                type:
                  type: string
                  const: LineString
                coordinates:
                  type: array
                  items:
                    minItems: 2
                    maxItems: 2
                    type: array
                    items:
                      type: number
                    description: Longitude, then latitude
              required:
                - type
                - coordinates
            - type: object
              properties:
                type:
                  type: string
                  const: MultiLineString
                coordinates:
                  type: array
                  items:
                    type: array
                    items:
                      minItems: 2
                      maxItems: 2
                      type: array
                      items:
                        type: number
                      description: Longitude, then latitude
              required:
                - type
                - coordinates
        properties:
          type: object
          properties: {}
          additionalProperties: {}
          description: The Position, Transmitter or Wall
      required:
        - type
        - geometry
        - properties
      description: GeoJSON (RFC 7946)
    FeatureCollection:
      type: object
      properties:
        type:
          type: string
          const: FeatureCollection
        features:
          type: array
          items:
            $ref: "#/components/schemas/Feature"
      required:
        - type
        - features
      description: GeoJSON (RFC 7946)
    GadShape:
      oneOf:
        - type: object
          properties:
            shape:
              type: string
              const: POINT_UNCERTAINTY_ELLIPSE
            point:
              type: object
              properties:
                lat:
                  type: number
                lon:
                  type: number
              required:
                - lat
                - lon
            uncertaintyEllipse:
              type: object
              properties:
                semiMajor:
                  type: number
                semiMinor:
                  type: number
                orientationMajor:
                  type: integer
              required:
                - semiMajor
                - semiMinor
                - orientationMajor
            confidence:
              type: integer
              description: In percent
          required:
            - shape
            - point
            - uncertaintyEllipse
            - confidence
        - type: object
          properties:
            shape:
              type: string
              const: LOCAL_2D_POINT_UNCERTAINTY_ELLIPSE
            localOrigin:
              type: object
              properties:
                coordinateId:
                  type: string
              required:
                - coordinateId
            point:
              type: object
              properties:
                x:
                  type: number
                y:
                  type: number
              required:
                - x
                - y
            uncertaintyEllipse:
              type: object
              properties:
                semiMajor:
                  type: number
                semiMinor:
                  type: number
                orientationMajor:
                  type: integer
              required:
                - semiMajor
                - semiMinor
                - orientationMajor
            confidence:
              type: integer
              description: In percent
          required:
            - shape
            - localOrigin
            - point
            - uncertaintyEllipse
            - confidence
      description: "The answer to ?format=gad: a geographical area description of 3GPP
        TS 29.572"
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        code:
          type: string
          enum:
            - malformed_request
            - unauthorized
            - forbidden
            - not_found
            - segment_not_found
            - vehicle_not_found
            - method_not_allowed
            - request_timeout
            - settings_conflict
            - map_conflict
            - too_large
            - unsupported_media_type
            - invalid_request
            - unsupported_setting
            - estimator_failed
            - upgrade_required
            - too_many_segments
            - too_many_sockets
            - queue_full
            - internal
            - segment_damaged
            - unavailable
        detail:
          type: string
      required:
        - type
        - title
        - status
        - code
        - detail
      description: An error, as RFC 9457 lays it out
paths:
  /healthz:
    get:
      operationId: getHealth
      summary: The process is alive
      tags:
        - Operations
      description: Needs no token.
      security: []
      responses:
        "200":
          description: The process is alive
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                    enum:
                      - ok
                required:
                  - status
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /readyz:
    get:
      operationId: getReadiness
      summary: Batches can be taken and stored
      tags:
        - Operations
      description: Needs no token.
      security: []
      responses:
        "200":
          description: Batches can be taken and stored
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                    enum:
                      - ok
                required:
                  - status
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments:
    get:
      operationId: listSegments
      summary: List the segments
      tags:
        - Segments
      description: "Scope: read."
      security:
        - bearer: []
      responses:
        "200":
          description: List the segments
          content:
            application/json:
              schema:
                type: object
                properties:
                  segments:
                    type: array
                    items:
                      $ref: "#/components/schemas/Segment"
                  damaged:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        detail:
                          type: string
                      required:
                        - id
                        - detail
                    description: Segments that cannot be loaded, where there are any. They can be
                      deleted or reset
                required:
                  - segments
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}:
    put:
      operationId: putSegment
      summary: Create a segment or change its settings
      tags:
        - Segments
      description: "Scope: admin."
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Settings"
      parameters:
        - schema:
            type: boolean
          in: query
          name: reset
          required: false
          description: Start again with an empty map
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: Create a segment or change its settings
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Segment"
        "201":
          description: Create a segment or change its settings
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Segment"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      operationId: getSegment
      summary: A segment's settings and diagnostics
      tags:
        - Segments
      description: "Scope: read."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: A segment's settings and diagnostics
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Segment"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteSegment
      summary: Delete a segment, its map and its history
      tags:
        - Segments
      description: "Scope: admin."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "204":
          description: Done
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/measurements:
    post:
      operationId: postMeasurements
      summary: Send reports and get positions
      tags:
        - Measurements
      description: "Scope: ingest."
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Batch"
          application/x-ndjson:
            schema:
              type: string
            example: |
              {"vehicleId":"bus-7","timeMs":1000,"motion":{"speedMps":10,"headingDeg":90},"fix":{"x":31,"y":-2},"paths":[{"rangeM":40.5,"azimuthDeg":0,"zenithDeg":80.8}]}
              {"vehicleId":"bus-7","timeMs":1100,"motion":{"speedMps":10,"headingDeg":90}}
      parameters:
        - schema:
            type: string
          in: query
          name: format
          required: false
          description: With "cam", the body is one ETSI CAM as JSON, a list of them, or
            one a line
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: Send reports and get positions
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/BatchResult"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/reports:
    get:
      operationId: getReports
      summary: Download the retained input
      tags:
        - Measurements
      description: "Scope: read."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: Download the retained input
          content:
            application/x-ndjson:
              schema:
                type: string
              example: |
                {"vehicleId":"bus-7","timeMs":1000,"motion":{"speedMps":10,"headingDeg":90},"fix":{"x":31,"y":-2},"paths":[{"rangeM":40.5,"azimuthDeg":0,"zenithDeg":80.8}]}
                {"vehicleId":"bus-7","timeMs":1100,"motion":{"speedMps":10,"headingDeg":90}}
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/positions:
    get:
      operationId: getPositions
      summary: Each vehicle's latest position
      tags:
        - Vehicles
      description: "Scope: read."
      parameters:
        - schema:
            type: number
          in: query
          name: atMs
          required: false
          description: Predict to this time, on the clock of the reports, up to 5000 ms
            from a vehicle's latest position
        - schema:
            type: string
            enum:
              - json
              - geojson
              - nmea
          in: query
          name: format
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: Each vehicle's latest position
          content:
            application/json:
              schema:
                type: object
                properties:
                  positions:
                    type: array
                    items:
                      $ref: "#/components/schemas/Position"
                required:
                  - positions
            application/geo+json:
              schema:
                $ref: "#/components/schemas/FeatureCollection"
            text/plain:
              schema:
                type: string
              example: "$GPGGA,000001.000,4808.2200000,N,01134.5000000,E,1,01,,,M,,M,,*44\r

                $GPRMC,000001.000,A,4808.2200000,N,01134.5000000,E,19.44,90.0,0\
                10170,,,A*5F\r

                $GPGST,000001.000,,0.050,0.041,90.0,0.040,0.050,*5E\r\n"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/vehicles/{vehicleId}:
    get:
      operationId: getVehicle
      summary: A vehicle's latest position
      tags:
        - Vehicles
      description: "Scope: read."
      parameters:
        - schema:
            type: number
          in: query
          name: atMs
          required: false
          description: Predict to this time, on the clock of the reports, up to 5000 ms
            from a vehicle's latest position
        - schema:
            type: string
            enum:
              - json
              - geojson
              - gad
              - nmea
          in: query
          name: format
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: vehicleId
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: A vehicle's latest position
          content:
            application/json:
              schema:
                anyOf:
                  - $ref: "#/components/schemas/Position"
                  - $ref: "#/components/schemas/GadShape"
            application/geo+json:
              schema:
                $ref: "#/components/schemas/Feature"
            text/plain:
              schema:
                type: string
              example: "$GPGGA,000001.000,4808.2200000,N,01134.5000000,E,1,01,,,M,,M,,*44\r

                $GPRMC,000001.000,A,4808.2200000,N,01134.5000000,E,19.44,90.0,0\
                10170,,,A*5F\r

                $GPGST,000001.000,,0.050,0.041,90.0,0.040,0.050,*5E\r\n"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteVehicle
      summary: Forget a vehicle and its history
      tags:
        - Vehicles
      description: "Scope: admin."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: vehicleId
          required: true
      security:
        - bearer: []
      responses:
        "204":
          description: Done
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/vehicles/{vehicleId}/paths:
    get:
      operationId: getPaths
      summary: A vehicle's latest paths, and the transmitters that they match
      tags:
        - Vehicles
      description: "Scope: read."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: vehicleId
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: A vehicle's latest paths, and the transmitters that they match
          content:
            application/json:
              schema:
                type: object
                properties:
                  timeMs:
                    description: The report's time. Absent until the vehicle sends paths
                    type: number
                  paths:
                    type: array
                    items:
                      type: object
                      properties:
                        rangeM:
                          anyOf:
                            - type: number
                              minimum: -1000000
                              maximum: 1000000
                              description: Length of the whole path; or give delayNs
                            - type: "null"
                        delayNs:
                          anyOf:
                            - type: number
                              minimum: -3335641
                              maximum: 3335641
                            - type: "null"
                        azimuthDeg:
                          anyOf:
                            - type: number
                              description: Direction of arrival, counter-clockwise from +x or from the nose
                            - type: "null"
                        zenithDeg:
                          anyOf:
                            - type: number
                              minimum: -15
                              maximum: 195
                              description: 90 is level; or give elevationDeg
                            - type: "null"
                        elevationDeg:
                          anyOf:
                            - type: number
                              minimum: -105
                              maximum: 105
                            - type: "null"
                        stationAzimuthDeg:
                          anyOf:
                            - type: number
                              description: Direction in which it leaves a surveyed station, counter-clockwise
                                from +x or in the array's frame
                            - type: "null"
                        stationZenithDeg:
                          anyOf:
                            - type: number
                              minimum: -15
                              maximum: 195
                              description: 90 is level; or give stationElevationDeg
                            - type: "null"
                        stationElevationDeg:
                          anyOf:
                            - type: number
                              minimum: -105
                              maximum: 105
                            - type: "null"
                        id:
                          anyOf:
                            - anyOf:
                                - type: string
                                  minLength: 1
                                  maxLength: 128
                                - type: integer
                              description: This vehicle's label for the path
                            - type: "null"
                        baseStationId:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 128
                            - type: "null"
                        powerDb:
                          anyOf:
                            - type: number
                              minimum: -1000
                              maximum: 1000
                            - type: "null"
                        sigmaRangeM:
                          anyOf:
                            - type: number
                              minimum: 0.0001
                              maximum: 100000
                            - type: "null"
                        sigmaAngleDeg:
                          anyOf:
                            - type: number
                              minimum: 0.0001
                              maximum: 180
                            - type: "null"
                        sigmaStationAngleDeg:
                          anyOf:
                            - type: number
                              minimum: 0.0001
                              maximum: 180
                            - type: "null"
                        transmitterId:
                          description: Where the path matches the map
                          type: string
                      additionalProperties: false
                    description: As they were sent
                required:
                  - paths
              example:
                timeMs: 1000
                paths:
                  - rangeM: 40.5
                    azimuthDeg: 0
                    zenithDeg: 80.8
                    transmitterId: t1
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/tracks:
    get:
      operationId: listTracks
      summary: The vehicles that have a history, those that have left included
      tags:
        - Vehicles
      description: "Scope: read."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: The vehicles that have a history, those that have left included
          content:
            application/json:
              schema:
                type: object
                properties:
                  tracks:
                    type: array
                    items:
                      type: object
                      properties:
                        vehicleId:
                          type: string
                        fromMs:
                          type: number
                          description: On the vehicle's clock, like toMs. An estimate once the oldest
                            positions have expired
                        toMs:
                          type: number
                        firstReceivedMs:
                          type: number
                          description: When the service took the position at fromMs, in Unix time
                        lastReceivedMs:
                          type: number
                          description: When the service took the position at toMs, in Unix time
                      required:
                        - vehicleId
                        - fromMs
                        - toMs
                        - firstReceivedMs
                        - lastReceivedMs
                      description: An unbroken stretch of a vehicle's history
                required:
                  - tracks
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/vehicles/{vehicleId}/track:
    get:
      operationId: getTrack
      summary: A page of a vehicle's history; the Link header leads to the next
      tags:
        - Vehicles
      description: "Scope: read."
      parameters:
        - schema:
            type: number
          in: query
          name: fromMs
          required: false
        - schema:
            type: number
          in: query
          name: toMs
          required: false
        - schema:
            default: 10000
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
        - schema:
            default: json
            type: string
            enum:
              - json
              - csv
              - geojson
              - tum
              - nmea
          in: query
          name: format
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: vehicleId
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: A page of a vehicle's history; the Link header leads to the next
          content:
            application/json:
              schema:
                type: object
                properties:
                  positions:
                    type: array
                    items:
                      $ref: "#/components/schemas/Position"
                  nextFromMs:
                    type: number
                required:
                  - positions
            application/geo+json:
              schema:
                $ref: "#/components/schemas/FeatureCollection"
            text/csv:
              schema:
                type: string
              example: |
                vehicleId,timeMs,x,y,lat,lon,vx,vy,xx,xy,yy,semiMajorM,semiMinorM,orientationDeg,mode,pathsUsed,z,headingDeg,protectionLevelM
                bus-7,1000,30.02,-0.03,,,10,0,0.0025,0,0.0016,0.122,0.098,90,anchored,1,,,
            text/plain:
              schema:
                type: string
              example: |
                1.000000 30.02 -0.03 0 0 0 0 1
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/map:
    get:
      operationId: getMap
      summary: Transmitters and walls
      tags:
        - Map
      description: "Scope: read."
      parameters:
        - schema:
            type: string
            enum:
              - json
              - geojson
          in: query
          name: format
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: Transmitters and walls
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Map"
            application/geo+json:
              schema:
                $ref: "#/components/schemas/FeatureCollection"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: importMap
      summary: Load an exported map into a new segment
      tags:
        - Map
      description: "Scope: admin."
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                version:
                  type: number
                  enum:
                    - 1
                origin:
                  type: object
                  properties:
                    lat:
                      type: number
                      minimum: -90
                      maximum: 90
                      description: WGS84 latitude in degrees
                    lon:
                      type: number
                      minimum: -180
                      maximum: 180
                      description: WGS84 longitude in degrees
                  required:
                    - lat
                    - lon
                  additionalProperties: false
                transmitters:
                  maxItems: 256
                  type: array
                  items:
                    type: object
                    properties:
                      id:
                        type: string
                        minLength: 1
                        maxLength: 272
                      kind:
                        type: string
                        enum:
                          - station
                          - mirror
                          - scatterer
                          - unknown
                      stationId:
                        type: string
                        minLength: 1
                        maxLength: 128
                      x:
                        type: number
                        minimum: -110000000
                        maximum: 110000000
                      y:
                        type: number
                        minimum: -110000000
                        maximum: 110000000
                      z:
                        type: number
                        minimum: -110000000
                        maximum: 110000000
                      extraDistance:
                        type: number
                        minimum: -110000000
                        maximum: 110000000
                      seenFrom:
                        type: object
                        properties:
                          minX:
                            type: number
                            minimum: -110000000
                            maximum: 110000000
                          minY:
                            type: number
                            minimum: -110000000
                            maximum: 110000000
                          maxX:
                            type: number
                            minimum: -110000000
                            maximum: 110000000
                          maxY:
                            type: number
                            minimum: -110000000
                            maximum: 110000000
                        required:
                          - minX
                          - minY
                          - maxX
                          - maxY
                        additionalProperties: false
                    required:
                      - id
                      - kind
                      - x
                      - y
                      - z
                      - extraDistance
                    additionalProperties: false
                walls:
                  maxItems: 2048
                  type: array
                  items:
                    type: object
                    properties:
                      id:
                        type: string
                        minLength: 1
                        maxLength: 272
                      transmitterId:
                        type: string
                        minLength: 1
                        maxLength: 272
                      from:
                        type: object
                        properties:
                          x:
                            type: number
                          y:
                            type: number
                        required:
                          - x
                          - y
                        additionalProperties: false
                      to:
                        type: object
                        properties:
                          x:
                            type: number
                          y:
                            type: number
                        required:
                          - x
                          - y
                        additionalProperties: false
                    required:
                      - id
                      - transmitterId
                      - from
                      - to
                    additionalProperties: false
                covariance:
                  description: "Row-major: x, y, z and extra distance of each transmitter in turn"
                  type: array
                  items:
                    type: number
                    minimum: -1000000000000000000
                    maximum: 1000000000000000000
              required:
                - version
                - transmitters
                - walls
                - covariance
              additionalProperties: false
            example: &a2
              version: 1
              transmitters:
                - id: t1
                  kind: scatterer
                  x: 50
                  y: 12
                  z: 3
                  extraDistance: 23.9
              walls: []
              covariance:
                - 0.01
                - 0
                - 0
                - 0
                - 0
                - 0.01
                - 0
                - 0
                - 0
                - 0
                - 0.04
                - 0
                - 0
                - 0
                - 0
                - 0.01
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "204":
          description: Done
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/map/export:
    get:
      operationId: exportMap
      summary: The map with its whole covariance
      tags:
        - Map
      description: "Scope: read."
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "200":
          description: The map with its whole covariance
          content:
            application/json:
              schema:
                type: object
                properties:
                  version:
                    type: number
                    enum:
                      - 1
                  origin:
                    type: object
                    properties:
                      lat:
                        type: number
                        minimum: -90
                        maximum: 90
                        description: WGS84 latitude in degrees
                      lon:
                        type: number
                        minimum: -180
                        maximum: 180
                        description: WGS84 longitude in degrees
                    required:
                      - lat
                      - lon
                    additionalProperties: false
                  transmitters:
                    maxItems: 256
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                          minLength: 1
                          maxLength: 272
                        kind:
                          type: string
                          enum:
                            - station
                            - mirror
                            - scatterer
                            - unknown
                        stationId:
                          type: string
                          minLength: 1
                          maxLength: 128
                        x:
                          type: number
                          minimum: -110000000
                          maximum: 110000000
                        y:
                          type: number
                          minimum: -110000000
                          maximum: 110000000
                        z:
                          type: number
                          minimum: -110000000
                          maximum: 110000000
                        extraDistance:
                          type: number
                          minimum: -110000000
                          maximum: 110000000
                        seenFrom:
                          type: object
                          properties:
                            minX:
                              type: number
                              minimum: -110000000
                              maximum: 110000000
                            minY:
                              type: number
                              minimum: -110000000
                              maximum: 110000000
                            maxX:
                              type: number
                              minimum: -110000000
                              maximum: 110000000
                            maxY:
                              type: number
                              minimum: -110000000
                              maximum: 110000000
                          required:
                            - minX
                            - minY
                            - maxX
                            - maxY
                          additionalProperties: false
                      required:
                        - id
                        - kind
                        - x
                        - y
                        - z
                        - extraDistance
                      additionalProperties: false
                  walls:
                    maxItems: 2048
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                          minLength: 1
                          maxLength: 272
                        transmitterId:
                          type: string
                          minLength: 1
                          maxLength: 272
                        from:
                          type: object
                          properties:
                            x:
                              type: number
                            y:
                              type: number
                          required:
                            - x
                            - y
                          additionalProperties: false
                        to:
                          type: object
                          properties:
                            x:
                              type: number
                            y:
                              type: number
                          required:
                            - x
                            - y
                          additionalProperties: false
                      required:
                        - id
                        - transmitterId
                        - from
                        - to
                      additionalProperties: false
                  covariance:
                    description: "Row-major: x, y, z and extra distance of each transmitter in turn"
                    type: array
                    items:
                      type: number
                      minimum: -1000000000000000000
                      maximum: 1000000000000000000
                required:
                  - version
                  - transmitters
                  - walls
                  - covariance
                additionalProperties: false
              example: *a2
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/segments/{id}/stream:
    get:
      operationId: stream
      summary: A WebSocket that takes ClientMessage and gives ServerMessage
      tags:
        - Measurements
      description: "Scope: read or ingest."
      parameters:
        - schema:
            type: array
            items:
              type: string
          in: query
          name: vehicleId
          required: false
        - schema:
            type: boolean
          in: query
          name: map
          required: false
          description: Also send the map, once a second
        - schema:
            type: string
            minLength: 1
            maxLength: 128
          in: path
          name: id
          required: true
      security:
        - bearer: []
      responses:
        "101":
          description: A WebSocket that takes ClientMessage and gives ServerMessage
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ServerMessage"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /metrics:
    get:
      operationId: getMetrics
      summary: Prometheus metrics
      tags:
        - Operations
      description: "Scope: read."
      security:
        - bearer: []
      responses:
        "200":
          description: Prometheus metrics
          content:
            text/plain:
              schema:
                type: string
              example: |
                # TYPE tcslam_segments gauge
                tcslam_segments 1
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
tags:
  - name: Segments
    description: A stretch of road, with its settings and diagnostics
  - name: Measurements
    description: Reports in, by request or on a stream
  - name: Vehicles
    description: Positions, paths and tracks
  - name: Map
    description: Transmitters and walls
  - name: Operations
    description: Probes and metrics
