import { pointer, type Selection, select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import type { Point } from '../../protocol/index.js';
import { byId, fill, setText } from '../dom.js';
import { formatLength, roundLength } from '../format.js';
import { distance, type Scene } from '../scene.js';
import type { Choice } from '../selection.js';
import { BaseMap } from './base-map.js';
import { fit, nearestBetween, needsRefit, pointsToShow, type Size, toGround, toScreen } from './camera.js';
import { drawScene } from './draw.js';
import { Painter } from './painter.js';
import { legend, meanings, type OccasionalMark } from './symbols.js';

const PIXELS_PER_METRE: [number, number] = [1e-5, 2000];
const SCALE_BAR_PX = 130;
const PICK_RADIUS_PX = 24;
/** A station is drawn on top of its image in the ground, so it is what a click means. */
const BENEATH_PX = 4;
/** A wall is long, and must not take the clicks that are meant for what stands beside it. */
const WALL_HANDICAP_PX = 12;
const PAN_PX = 60;
const ZOOM_STEP = 2;

/** What moves the camera: the whole scene, the selected vehicle, or the user alone. */
type Steering = 'fit' | 'follow' | 'free';

/** The canvas with its gestures, keys, buttons, scale bar and legend. */
export class MapView {
  readonly baseMap = new BaseMap(() => this.redraw());
  private readonly canvas = byId<HTMLCanvasElement>('map');
  private readonly surface: Selection<HTMLCanvasElement, unknown, null, undefined> = select(this.canvas);
  private readonly zoom = zoom<HTMLCanvasElement, unknown>().scaleExtent(PIXELS_PER_METRE).clickDistance(4);
  /** Marks stay in the legend once drawn, or the map would change its size as they come and go. */
  private readonly explained = new Set<OccasionalMark>();
  private steering: Steering = 'fit';
  private mustFit = true;
  private size: Size = { width: 0, height: 0 };
  private frameIsDue = false;

  constructor(
    private scene: Scene,
    onPick: (choice: Choice) => void,
  ) {
    this.zoom.on('zoom', ({ sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      if (!sourceEvent) return;
      const dragged = sourceEvent.type === 'mousemove' || sourceEvent.touches?.length === 1;
      this.takeOver(dragged);
    });
    this.surface.call(this.zoom).on('dblclick.zoom', null);
    this.canvas.addEventListener('click', (event) => onPick(this.choiceAt(event)));
    this.canvas.addEventListener('keydown', (event) => this.press(event));
    byId('zoom-in').addEventListener('click', () => this.zoomBy(ZOOM_STEP));
    byId('zoom-out').addEventListener('click', () => this.zoomBy(1 / ZOOM_STEP));
    byId('fit').addEventListener('click', () => this.steer('fit'));
    byId('follow').addEventListener('click', () => this.steer(this.steering === 'follow' ? 'free' : 'follow'));
    byId('meaning-list').append(...meanings());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.redraw());
    new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: contentRect.width, height: contentRect.height };
      this.steer(this.steering);
    }).observe(this.canvas);
  }

  /** Another moment of the same segment leaves the camera where it is. */
  show(scene: Scene, isNewSegment: boolean): void {
    this.scene = scene;
    if (!isNewSegment) return;
    this.explained.clear();
    this.steer('fit');
  }

  redraw(): void {
    if (this.frameIsDue) return;
    this.frameIsDue = true;
    requestAnimationFrame(() => {
      if (this.size.width > 0) this.draw();
      this.frameIsDue = false;
    });
  }

  private steer(steering: Steering): void {
    this.steering = steering;
    this.mustFit = steering === 'fit';
    byId('follow').setAttribute('aria-pressed', String(steering === 'follow'));
    this.redraw();
  }

  /** Zooming keeps a followed vehicle in the middle; panning lets it go. */
  private takeOver(panned: boolean): void {
    this.steer(this.steering === 'follow' && !panned ? 'follow' : 'free');
  }

  private zoomBy(factor: number): void {
    this.zoom.scaleBy(this.surface, factor);
    this.takeOver(false);
  }

  private panBy(right: number, down: number): void {
    const step = -PAN_PX / zoomTransform(this.canvas).k;
    this.zoom.translateBy(this.surface, right * step, down * step);
    this.takeOver(true);
  }

  private press(event: KeyboardEvent): void {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.panBy(-1, 0),
      ArrowRight: () => this.panBy(1, 0),
      ArrowUp: () => this.panBy(0, -1),
      ArrowDown: () => this.panBy(0, 1),
      '+': () => this.zoomBy(ZOOM_STEP),
      '=': () => this.zoomBy(ZOOM_STEP),
      '-': () => this.zoomBy(1 / ZOOM_STEP),
      '0': () => this.steer('fit'),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  private choiceAt(event: MouseEvent): Choice {
    const [x, y] = pointer(event, this.canvas);
    const camera = zoomTransform(this.canvas);
    const gapTo = (place: Point): number => distance(toScreen(camera, place), { x, y });
    const { vehicles, map } = this.scene;
    const candidates = [
      ...[...vehicles].map(([vehicleId, { latest }]) => ({ choice: { vehicleId }, gap: gapTo(latest) })),
      ...map.transmitters.map((transmitter) => ({
        choice: { transmitterId: transmitter.id },
        gap: gapTo(transmitter) + (transmitter.kind === 'station' ? 0 : BENEATH_PX),
      })),
      ...map.walls.map(({ transmitterId, from, to }) => ({
        choice: { transmitterId },
        gap: gapTo(nearestBetween(from, to, toGround(camera, { x, y }))) + WALL_HANDICAP_PX,
      })),
    ];
    return candidates.filter(({ gap }) => gap < PICK_RADIUS_PX).sort((a, b) => a.gap - b.gap)[0]?.choice ?? {};
  }

  private aim(): void {
    const { scene, size } = this;
    if (this.steering === 'follow') {
      if (scene.selected) this.zoom.translateTo(this.surface, scene.selected.latest.x, -scene.selected.latest.y);
      else this.steer('fit');
    }
    if (this.steering !== 'fit') return;
    const points = pointsToShow(scene);
    if (!this.mustFit && !needsRefit(zoomTransform(this.canvas), points, size)) return;
    const { x, y, k } = fit(points, size);
    this.zoom.transform(this.surface, zoomIdentity.translate(x, y).scale(k));
    this.mustFit = points.length === 0;
  }

  private draw(): void {
    const { canvas, size, scene } = this;
    const context = canvas.getContext('2d');
    if (!context) return;
    this.aim();
    const camera = zoomTransform(canvas);
    const stepM = roundLength(SCALE_BAR_PX / camera.k);
    // Setting a canvas's size also clears it.
    canvas.width = Math.round(size.width * devicePixelRatio);
    canvas.height = Math.round(size.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    const painter = new Painter(context, camera, size);
    if (!this.baseMap.show(scene.segment?.settings.origin, camera, size)) painter.grid(stepM);
    drawScene(painter, scene);

    setText(byId('scale'), formatLength(stepM));
    byId('scale').style.width = `${stepM * camera.k}px`;
    for (const mark of painter.drawn) this.explained.add(mark);
    fill(byId('legend'), [...this.explained], legend);
  }
}
