import { ServiceError } from '../../protocol/index.js';

export function unknownVehicle(vehicleId: string): ServiceError {
  return new ServiceError(
    'vehicle_not_found',
    `The segment has no vehicle ${JSON.stringify(vehicleId)}. Check the id; a silent vehicle leaves after vehicleTimeoutS.`,
  );
}
