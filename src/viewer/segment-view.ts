import { byId, setNote } from './dom.js';
import { MapView } from './map/map-view.js';
import { showDiagnostics, showSegment } from './panels/segment-details.js';
import { showTransmitter } from './panels/transmitter-details.js';
import { showVehicle } from './panels/vehicle-details.js';
import { VehicleList } from './panels/vehicle-list.js';
import { Scene } from './scene.js';
import type { Choice, Select } from './selection.js';

/** Figures that change faster cannot be read. */
const PANEL_PERIOD_MS = 250;

/** What the live page and a drive's page each add to the view. */
export interface ViewOwner {
  /** What to say over the map, if anything. */
  note(): string;
  selectionChanged(): void;
  /** Moves to a moment at which the vehicle is there, where that can be done at once. */
  seekVehicle?(vehicleId: string): void;
}

/** The map and the panels beside it, and the selection that they share. */
export class SegmentView {
  scene = new Scene();
  readonly map = new MapView(this.scene, (choice) => this.select(choice));
  private readonly selectFromPanel: Select = (choice) => {
    this.select(choice);
    byId('back').focus({ preventScroll: true });
    // On a phone the panels are below the map, which is where the selection shows.
    scrollTo({ top: 0 });
  };
  private readonly list = new VehicleList(this.selectFromPanel);
  /** A diagnostic can name a vehicle that is not on the map, and a click on it must not pass in silence. */
  private absentId: string | undefined;
  private panelTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly owner: ViewOwner) {
    byId('back').addEventListener('click', () => this.select({}));
    byId('filter').addEventListener('input', () => this.showPanels());
    addEventListener('keydown', ({ key }) => {
      if (key === 'Escape' && !byId('meanings').matches(':popover-open')) this.select({});
    });
  }

  show(scene: Scene, isNewSegment: boolean): void {
    this.scene = scene;
    this.absentId = undefined;
    this.map.show(scene, isNewSegment);
    this.map.redraw();
    this.showPanels();
  }

  refresh(): void {
    this.map.redraw();
    this.panelTimer ??= setTimeout(() => this.showPanels(), PANEL_PERIOD_MS);
  }

  select({ vehicleId, transmitterId }: Choice): void {
    const { scene } = this;
    const previous = scene.selected;
    const focusWasInDetails = byId('selection').contains(document.activeElement);
    if (vehicleId !== undefined && !scene.vehicles.has(vehicleId)) this.owner.seekVehicle?.(vehicleId);
    scene.selected = vehicleId === undefined ? undefined : scene.vehicles.get(vehicleId);
    scene.inspectedId = transmitterId;
    this.absentId = scene.selected ? undefined : vehicleId;
    this.owner.selectionChanged();
    this.showPanels();
    this.map.redraw();
    if (byId('selection').hidden && focusWasInDetails) this.list.focus(previous);
  }

  private showPanels(): void {
    clearTimeout(this.panelTimer);
    this.panelTimer = undefined;
    const { scene, selectFromPanel: select } = this;
    const { selected, inspectedId } = scene;
    const isAbsent = this.absentId !== undefined && !scene.vehicles.has(this.absentId);
    setNote(
      byId('map-note'),
      this.owner.note() || (isAbsent ? `“${this.absentId}” has no position at this time.` : ''),
    );
    byId('selection').hidden = !selected && inspectedId === undefined;
    byId('whole-segment').hidden = !byId('selection').hidden;
    byId('vehicle').hidden = byId('follow').hidden = !selected;
    byId('transmitter').hidden = inspectedId === undefined;
    showDiagnostics(scene, select);
    if (selected) showVehicle(scene, selected, select);
    else if (inspectedId !== undefined) showTransmitter(scene, inspectedId, select);
    else {
      this.list.show(scene);
      showSegment(scene, select);
    }
  }
}
