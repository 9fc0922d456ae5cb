// When the control that has the focus leaves the page, the browser drops the focus to the top. This hands it
// to the nearest element around that control which is still there, so the keyboard goes on from that place.

import { useEffect, useLayoutEffect, useRef } from "preact/hooks";

export function focusOn(element: HTMLElement): void {
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** For the component at the root, which renders whenever a control may leave. */
export function useFocusKeeping(): void {
  // The last control to have the focus, and then all that was around it.
  const path = useRef<HTMLElement[]>([]);
  useEffect(() => {
    const remember = (event: Event): void => {
      path.current = event.composedPath().filter((target) => target instanceof HTMLElement);
    };
    addEventListener("focusin", remember);
    return () => removeEventListener("focusin", remember);
  }, []);

  useLayoutEffect(() => {
    const [control] = path.current;
    const nearest = path.current.find((element) => element.isConnected);
    if (nearest && nearest !== control && document.activeElement === document.body) {
      focusOn(nearest);
    }
  });
}
