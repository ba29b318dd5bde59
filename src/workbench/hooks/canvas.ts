/** What drawing needs to know of the page. */
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface Size {
  width: number;
  height: number;
}

/** In CSS pixels, and 0 until the element is laid out. */
export function useSize(ref: RefObject<Element | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: Math.round(contentRect.width), height: Math.round(contentRect.height) }),
    );
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return size;
}

export function useDark(): boolean {
  const [query] = useState(() => matchMedia('(prefers-color-scheme: dark)'));
  const [dark, setDark] = useState(query.matches);
  useLayoutEffect(() => {
    const update = (): void => setDark(query.matches);
    query.addEventListener('change', update);
    return () => query.removeEventListener('change', update);
  }, []);
  return dark;
}

/** A colour of the style sheet, such as `accent`. */
export const colourOf = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export type Draw = (context: CanvasRenderingContext2D, size: Size, dark: boolean) => void;

/** For a canvas that the style sheet sizes. `draw` works in CSS pixels, on a cleared canvas. */
export function useCanvas(draw: Draw, inputs: readonly unknown[]): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  const size = useSize(ref);
  const dark = useDark();
  useLayoutEffect(() => {
    const context = ref.current?.getContext('2d');
    if (!context || size.width === 0) return;
    context.canvas.width = Math.round(size.width * devicePixelRatio);
    context.canvas.height = Math.round(size.height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context, size, dark);
  }, [size, dark, ...inputs]);
  return ref;
}
