/** Mouse, fingers and keys, as moves of a view. Places and distances are fractions of the surface under the pointer. */
import { useRef } from 'preact/hooks';

export interface Point {
  x: number;
  y: number;
}

export interface Moves {
  /** Moves what is shown by `by`, and enlarges it by `factor` about `at`. */
  move(by: Point, factor: number, at: Point): void;
  reset(): void;
  tap?(at: Point): void;
  /** Takes the place of moving, for one pointer. */
  select?(from: Point, to: Point): void;
}

export interface GestureHandlers {
  onPointerDown(event: PointerEvent): void;
  onPointerMove(event: PointerEvent): void;
  onPointerUp(event: PointerEvent): void;
  onPointerCancel(event: PointerEvent): void;
  onWheel(event: WheelEvent): void;
  onKeyDown(event: KeyboardEvent): void;
}

export const STILL: Point = { x: 0, y: 0 };
export const MIDDLE: Point = { x: 0.5, y: 0.5 };
const TAP_PIXELS = 4;
const WHEEL_PIXELS_PER_DOUBLING = 250;
const KEY_STEP = 0.15;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: KEY_STEP, y: 0 },
  ArrowRight: { x: -KEY_STEP, y: 0 },
  ArrowUp: { x: 0, y: KEY_STEP },
  ArrowDown: { x: 0, y: -KEY_STEP },
};
const ZOOMS: Record<string, number> = { '+': 2, '=': 2, '-': 0.5 };

const surfaceOf = ({ target }: Event): DOMRect | undefined =>
  (target as Element).closest('.surface')?.getBoundingClientRect();

const within = (box: DOMRect, { x, y }: Point): Point => ({
  x: (x - box.left) / box.width,
  y: (y - box.top) / box.height,
});
const placeOf = ({ clientX, clientY }: MouseEvent): Point => ({ x: clientX, y: clientY });
const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** For an element that holds surfaces: elements of the class `surface`. */
export function useGestures(moves: Moves): GestureHandlers {
  const pointers = useRef(new Map<number, Point>()).current;
  const drag = useRef<{ box: DOMRect; start: Point; moved: boolean }>(null);
  return {
    onPointerDown(event) {
      const box = surfaceOf(event);
      if (!box || event.button !== 0) return;
      (event.target as Element).setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, placeOf(event));
      drag.current = { box, start: placeOf(event), moved: pointers.size > 1 };
    },
    onPointerMove(event) {
      const [last, now] = [pointers.get(event.pointerId), placeOf(event)];
      if (!last || !drag.current) return;
      const { box, start } = drag.current;
      drag.current.moved ||= apart(start, now) > TAP_PIXELS;
      if (!drag.current.moved) return;
      pointers.set(event.pointerId, now);
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      const by = { x: (now.x - last.x) / box.width, y: (now.y - last.y) / box.height };
      if (other) moves.move(STILL, apart(now, other) / (apart(last, other) || 1), within(box, other));
      else if (moves.select) moves.select(within(box, start), within(box, now));
      else moves.move(by, 1, MIDDLE);
    },
    onPointerUp(event) {
      if (pointers.delete(event.pointerId) && drag.current?.moved === false)
        moves.tap?.(within(drag.current.box, placeOf(event)));
    },
    onPointerCancel: ({ pointerId }) => void pointers.delete(pointerId),
    onWheel(event) {
      const box = surfaceOf(event);
      if (!box) return;
      event.preventDefault();
      const factor = 2 ** (-event.deltaY / WHEEL_PIXELS_PER_DOUBLING);
      moves.move({ x: -event.deltaX / box.width, y: 0 }, factor, within(box, placeOf(event)));
    },
    onKeyDown(event) {
      const { key, target, currentTarget, ctrlKey, metaKey, altKey } = event;
      if (target !== currentTarget || ctrlKey || metaKey || altKey) return;
      if (key === '0') moves.reset();
      else if (key in ARROWS || key in ZOOMS) moves.move(ARROWS[key] ?? STILL, ZOOMS[key] ?? 1, MIDDLE);
      else return;
      event.preventDefault();
    },
  };
}
