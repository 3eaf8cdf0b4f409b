// Lists that change many times a second, and can still be clicked and tabbed through. A row is one element for as long
// as it is listed. Rows do not move while the pointer takes aim, and the row that has the focus stays.

/** How long the pointer counts as taking aim after it has moved, and after it was pressed. */
const AIM_MS = { moved: 2000, pressed: 10_000 };

export interface Row<Item> {
  element: HTMLElement;
  update?(item: Item): void;
}

const rowsOfLists = new WeakMap<HTMLElement, Map<string, Row<never>>>();
/** What the lists that are held still will show afterwards. */
const deferred = new Map<HTMLElement, () => void>();
let aim: { area: Element; y: number } | undefined;
let aimTimer: ReturnType<typeof setTimeout> | undefined;

function release(): void {
  aim = undefined;
  // Only after a click has reached its row.
  setTimeout(() => {
    for (const show of [...deferred.values()]) show();
  });
}

function takeAim({ target, clientY, buttons }: PointerEvent): void {
  const area = target instanceof Element ? target.closest('[data-steady]') : null;
  clearTimeout(aimTimer);
  if (area) {
    aim = { area, y: clientY };
    aimTimer = setTimeout(release, buttons ? AIM_MS.pressed : AIM_MS.moved);
  } else if (aim) release();
}

for (const type of ['pointermove', 'pointerdown'] as const) addEventListener(type, takeAim, true);
for (const type of ['click', 'pointercancel', 'keydown', 'input']) addEventListener(type, release, true);

/** Moving an element takes the focus from it, so the others are moved around that one. */
function arrange(list: HTMLElement, elements: readonly HTMLElement[]): void {
  let next = list.firstElementChild;
  for (const element of elements) {
    if (element === next || element.contains(document.activeElement)) next = element.nextElementSibling;
    else list.insertBefore(element, next);
  }
}

/** Shows a row for each item. One that has to stay although its item is gone gets the class `gone`. */
export function showRows<Item>(
  list: HTMLElement,
  items: readonly Item[],
  keyOf: (item: Item) => string,
  makeRow: (item: Item) => Row<Item>,
): void {
  const rows = (rowsOfLists.get(list) ?? new Map()) as Map<string, Row<Item>>;
  rowsOfLists.set(list, rows);
  const held = rows.size > 0 && aim?.area.contains(list) ? aim : undefined;
  // A list that grew above the pointer would push away what is aimed at.
  const mayGrow = !held || list.getBoundingClientRect().bottom >= held.y;
  const wanted = new Map<string, HTMLElement | undefined>();
  for (const item of items) {
    let key = keyOf(item);
    while (wanted.has(key)) key += '\0';
    const row = rows.get(key) ?? (mayGrow ? makeRow(item) : undefined);
    wanted.set(key, row?.element);
    if (row) rows.set(key, row);
    row?.update?.(item);
  }

  const elements = [...wanted.values()].filter((element) => element !== undefined);
  let isBehind = held !== undefined;
  for (const [key, { element }] of rows) {
    element.classList.toggle('gone', !wanted.has(key));
    if (wanted.has(key) || held) continue;
    if (element.contains(document.activeElement)) {
      elements.splice([...list.children].indexOf(element), 0, element);
      isBehind = true;
    } else {
      element.remove();
      rows.delete(key);
    }
  }
  if (held) list.append(...elements.filter((element) => element.parentElement !== list));
  else arrange(list, elements);
  if (isBehind) deferred.set(list, () => showRows(list, items, keyOf, makeRow));
  else deferred.delete(list);
}
