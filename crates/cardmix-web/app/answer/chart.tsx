// The libraries' plot. It is shown as an image, in which nothing can run, with its legend as text.

import type { VNode } from "preact";
import type { Chart, Drawing } from "../protocol.ts";

function source({ svg }: Drawing): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export function ChartFigure({ chart }: { chart: Chart }): VNode {
  return (
    <div class="card chart">
      <h3>{chart.caption}</h3>
      <picture>
        <source media="(min-width: 36rem)" srcset={source(chart.desktop)} />
        <img src={source(chart.phone)} alt="A plot. Its numbers are in the full report below." />
      </picture>
      <ul class="legend" aria-label="Legend">
        {chart.phone.legend.map(({ name, colour }) => (
          <li key={name}>
            <span style={{ background: colour }} />
            {name}
          </li>
        ))}
      </ul>
    </div>
  );
}
