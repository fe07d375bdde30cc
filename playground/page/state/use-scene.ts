/** The scene, kept in step with the address bar. */
import { useCallback, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Scene } from "../../contract/scene.js";
import { OPENING } from "./examples.js";
import { readLink, writeLink } from "./link.js";

export type Change = (changes: Partial<Scene>) => void;

export interface SceneProps {
  readonly scene: Scene;
  readonly change: Change;
}

/** Browsers refuse to change the address as often as a slider moves. */
const WRITE_DELAY_MS = 300;

/** `link` brings the address up to date at once, and gives it. */
export function useScene(): SceneProps & { link(): string } {
  const [scene, setScene] = useState(() => readLink(location.hash, OPENING));
  const newest = useRef(scene);
  const fragment = useRef(location.hash);
  const timer = useRef(0);
  const link = useCallback(() => {
    // A link that was just opened is in the address before its event arrives, and must not be overwritten.
    if (location.hash === fragment.current) {
      history.replaceState(null, "", writeLink(newest.current, OPENING));
      fragment.current = location.hash;
    }
    return location.href;
  }, []);
  const show = useCallback((next: Scene) => {
    clearTimeout(timer.current);
    newest.current = next;
    setScene(next);
  }, []);
  const change = useCallback<Change>(
    (changes) => {
      show({ ...newest.current, ...changes });
      timer.current = window.setTimeout(link, WRITE_DELAY_MS);
    },
    [show, link],
  );
  useLayoutEffect(() => {
    const follow = () => {
      fragment.current = location.hash;
      show(readLink(location.hash, OPENING));
    };
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, [show]);
  return { scene, change, link };
}
