/** A diagram of where each variable of a user-defined flux is taken. */

import type { JSX } from "preact";

/** Each name, its point, and where its label stands. */
const POINTS: [name: string, x: number, y: number, dx: number, dy: number][] = [
  ["qo", 26, 62, -14, 4],
  ["qa", 150, 112, 17, 8],
  ["qb", 150, 12, 17, 0],
  ["q", 102, 62, -10, 4],
  ["qn", 198, 62, 15, 4],
];

export function TwoTriangles(): JSX.Element {
  return (
    <svg
      class="two-triangles"
      viewBox="0 0 290 126"
      text-anchor="middle"
      role="img"
      aria-label="A cell holds q, and its neighbour across an edge holds qn. The edge runs from qa to qb, and qo is at the opposite node. The slope runs from the cell's centre to the edge's middle, where el and tl are on the cell's side, and er and tr on the other."
    >
      <path class="own" d="M26 62L150 112V12Z" />
      <path class="other" d="M274 62L150 112V12Z" />
      <path class="arrow" d="M102 62H148M141 58L148 62L141 66" />
      <text x="124" y="77" class="named">
        slope
      </text>
      <text x="146" y="53" text-anchor="end">
        el tl yl
      </text>
      <text x="155" y="53" text-anchor="start">
        er tr yr
      </text>
      {POINTS.map(([name, x, y, dx, dy]) => (
        <g key={name} class="named">
          <circle cx={x} cy={y} r="3" />
          <text x={x + dx} y={y + dy}>
            {name}
          </text>
        </g>
      ))}
    </svg>
  );
}
