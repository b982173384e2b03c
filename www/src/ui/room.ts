// Follows the size of an element.

import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** A ref to put on the element, and its outer size. */
export function useRoom<Kind extends HTMLElement>() {
  const ref = useRef<Kind>(null);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = () => setRoom({ width: element.offsetWidth, height: element.offsetHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return [ref, room] as const;
}
