// The mixing itself: one deck after each shuffle, with each card coloured by where it began.

import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Case, Snapshot } from "../protocol.ts";

/** Up to this many cards have a line between them. */
const MOST_OUTLINED = 100;

/** From pale yellow through green to dark blue. It darkens all the way, so it reads without colour too. */
function colour(share: number): string {
  return `hsl(${44 + 190 * share} ${48 + 46 * (1 - share) ** 4}% ${25 + 56 * (1 - share) ** 1.5}%)`;
}

function Strip({ origins }: Pick<Snapshot, "origins">): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const brush = canvas.current?.getContext("2d");
    if (!brush) {
      return;
    }
    for (const [position, origin] of origins.entries()) {
      brush.fillStyle = colour(origin / origins.length);
      brush.fillRect(position, 0, 1, 1);
    }
  }, [origins]);
  const isOutlined = origins.length <= MOST_OUTLINED;
  return (
    <span class={isOutlined ? "strip outlined" : "strip"} style={{ "--cards": origins.length }}>
      <canvas ref={canvas} width={origins.length} height={1} />
    </span>
  );
}

export function Picture({ name, snapshots }: Case): VNode | null {
  if (snapshots.length === 0) {
    return null;
  }
  const moments = snapshots.map((snapshot) => snapshot.moment).join(", ");
  return (
    <div class="card">
      <h3>{name ? `${name} · Watch it mix` : "Watch it mix"}</h3>
      <p class="hint">
        One simulated deck, with its top card on the left. Each card keeps the colour of the place
        where it began.
      </p>
      <div class="picture" role="img" aria-label={`The deck as coloured stripes: ${moments}`}>
        {snapshots.map(({ moment, origins }) => (
          <div key={moment}>
            <span class="moment">{moment}</span>
            <Strip origins={origins} />
          </div>
        ))}
      </div>
    </div>
  );
}
