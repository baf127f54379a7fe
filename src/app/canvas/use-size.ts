import { useEffect, useState } from 'react';

/** In CSS pixels; zero until the element has been laid out. */
export function useSize(element: Element | null): { readonly width: number; readonly height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    if (element) observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
