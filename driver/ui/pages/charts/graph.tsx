/** Draws cards from left to right, each after those that it reads. */
import type { ComponentChildren } from 'preact';

export interface GraphNode {
  id: number;
  parentIds: number[];
  card: ComponentChildren;
}

const CARD = { width: 256, height: 128 };
const GAP = { x: 52, y: 18 };

interface Place {
  column: number;
  row: number;
}

/** How many steps each node is from the last, by the longest way. */
function depthsOf(nodes: GraphNode[]): Map<number, number> {
  const depths = new Map<number, number>();
  function depthOf(id: number): number {
    if (!depths.has(id)) {
      const readers = nodes.filter(({ parentIds }) => parentIds.includes(id));
      depths.set(id, Math.max(0, ...readers.map((reader) => depthOf(reader.id) + 1)));
    }
    return depths.get(id)!;
  }
  for (const { id } of nodes) depthOf(id);
  return depths;
}

/** A node stands just before its earliest reader, and level with it if there is room. */
function arrange(nodes: GraphNode[]): Map<number, Place> {
  const depths = depthsOf(nodes);
  const deepest = Math.max(...depths.values());
  const places = new Map<number, Place>();
  const readerRows = new Map<number, number>();
  const wantedRow = ({ id }: GraphNode) => readerRows.get(id) ?? 0;
  for (let depth = 0; depth <= deepest; depth++) {
    const layer = nodes.filter(({ id }) => depths.get(id) === depth);
    let row = -1;
    for (const node of layer.sort((a, b) => wantedRow(a) - wantedRow(b) || a.id - b.id)) {
      row = Math.max(row + 1, wantedRow(node));
      places.set(node.id, { column: deepest - depth, row });
      for (const parent of node.parentIds) readerRows.set(parent, row);
    }
  }
  return places;
}

const leftOf = ({ column }: Place) => column * (CARD.width + GAP.x);
const topOf = ({ row }: Place) => row * (CARD.height + GAP.y);

/** An arrow that passes other columns runs in the gap below their cards. */
function arrow(from: Place, to: Place): string {
  const [x1, y1] = [leftOf(from) + CARD.width, topOf(from) + CARD.height / 2];
  const [x2, y2] = [leftOf(to) - 2, topOf(to) + CARD.height / 2];
  const bend = (x: number, y: number, toY: number) =>
    `C${x + GAP.x / 2},${y} ${x + GAP.x / 3},${toY} ${x + GAP.x - 10},${toY}`;
  const head = `H${x2} m-5,-4 l5,4 l-5,4`;
  if (to.column === from.column + 1) return `M${x1},${y1} ${bend(x1, y1, y2)} ${head}`;
  const gutter = topOf(from) + CARD.height + GAP.y / 2;
  const exit = leftOf(to) - GAP.x;
  return `M${x1},${y1} ${bend(x1, y1, gutter)} H${exit} ${bend(exit, gutter, y2)} ${head}`;
}

export function Graph({ nodes }: { nodes: GraphNode[] }) {
  if (nodes.length === 0) return <p class="empty">There is nothing to draw.</p>;
  const places = arrange(nodes);
  const size = {
    width: Math.max(...[...places.values()].map(leftOf)) + CARD.width,
    height: Math.max(...[...places.values()].map(topOf)) + CARD.height + GAP.y,
  };
  const arrows = nodes.flatMap(({ id, parentIds }) =>
    parentIds
      .filter((parent) => places.has(parent))
      .map((parent) => arrow(places.get(parent)!, places.get(id)!)),
  );

  return (
    <div class="scrolling">
      <div class="graph" style={inPixels(size)}>
        <svg {...size} aria-hidden="true">
          {arrows.map((path) => (
            <path d={path} />
          ))}
        </svg>
        {nodes.map(({ id, card }) => {
          const place = places.get(id)!;
          const box = { ...CARD, left: leftOf(place), top: topOf(place) };
          return (
            <div key={id} class="node" style={inPixels(box)}>
              {card}
            </div>
          );
        })}
      </div>
    </div>
  );
}

const inPixels = (lengths: Record<string, number>) =>
  Object.fromEntries(Object.entries(lengths).map(([name, length]) => [name, `${length}px`]));
