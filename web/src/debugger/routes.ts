// The ways that arrows take from a pointer's dot to its target. They keep to the gaps: the lanes
// between the calls and the heap, and the channels between the heap's rows. So none crosses a box.

import type { Point } from "../arrows";

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Where in the heap a field is. */
export interface Seat {
  box: Box;
  row: number;
  /** How many fields stand before it in its row. */
  column: number;
}

export interface Connection {
  dot: Point;
  /** Null for a variable. */
  source: Seat | null;
  target: Seat;
}

/** These lengths are in em, and `styles/debugger.css` leaves room for them. */
const FIRST_LANE = 1.2;
const LANE_WIDTH = 0.4;
const LANES = 7;
const FIRST_CHANNEL = 0.9;
const CHANNEL_HEIGHT = 0.25;
const CHANNELS = 4;

export class Router {
  /** Arrows with one target share a lane, so they join only if they mean the same. */
  private readonly lanes = new Map<Seat, number>();

  constructor(
    connections: Connection[],
    private readonly heapLeft: number,
    private readonly em: number,
  ) {
    // Short arrows get the lanes nearest to the heap, so that longer ones can pass around them.
    const shortestFirst = connections.toSorted((one, other) => heightOf(one) - heightOf(other));
    for (const connection of shortestFirst) {
      if (needsLane(connection) && !this.lanes.has(connection.target)) {
        this.lanes.set(connection.target, this.lanes.size % LANES);
      }
    }
  }

  route(connection: Connection): Point[] {
    const { dot, source, target } = connection;
    if (source === null) {
      return [dot, ...this.alongLane(dot.y, target)];
    }
    if (source.row === target.row && source.column + 1 === target.column) {
      return [dot, { x: target.box.left, y: dot.y }];
    }
    if (needsLane(connection)) {
      const y = this.channelBelow(source);
      return [dot, { x: dot.x, y }, ...this.alongLane(y, target)];
    }
    const entry = source.row < target.row ? this.fromAbove(target) : this.fromBelow(target);
    return [dot, { x: dot.x, y: entry.turn.y }, entry.turn, entry.tip];
  }

  /** The rest of the way, for an arrow that comes to its lane at the height `y`. */
  private alongLane(y: number, target: Seat): Point[] {
    const box = target.box;
    const x = this.heapLeft - this.em * (FIRST_LANE + LANE_WIDTH * (this.lanes.get(target) ?? 0));
    if (target.column > 0) {
      const entry = y > box.bottom ? this.fromBelow(target) : this.fromAbove(target);
      return [{ x, y }, { x, y: entry.turn.y }, entry.turn, entry.tip];
    }
    const isLevel = box.top + this.em / 3 < y && y < box.bottom - this.em / 3;
    if (isLevel) {
      return [{ x: box.left, y }];
    }
    const middle = middleOf(box).y;
    return [
      { x, y },
      { x, y: middle },
      { x: box.left, y: middle },
    ];
  }

  private fromAbove(target: Seat): Entry {
    const x = middleOf(target.box).x;
    const y = target.box.top - this.channelDistance(target);
    return { turn: { x, y }, tip: { x, y: target.box.top } };
  }

  private fromBelow(target: Seat): Entry {
    const x = middleOf(target.box).x;
    return { turn: { x, y: this.channelBelow(target) }, tip: { x, y: target.box.bottom } };
  }

  private channelBelow(seat: Seat): number {
    return seat.box.bottom + this.channelDistance(seat);
  }

  /** A way to a box further right passes further out. A list's cell is two columns wide. */
  private channelDistance(seat: Seat): number {
    const channel = Math.floor(seat.column / 2) % CHANNELS;
    return this.em * (FIRST_CHANNEL + CHANNEL_HEIGHT * channel);
  }
}

/** An arrow's last stretch: from a channel to the edge of its target. */
interface Entry {
  turn: Point;
  tip: Point;
}

/** Neighbouring rows share a channel. Any other way leads through a lane. */
function needsLane({ source, target }: Connection): boolean {
  return source === null || Math.abs(source.row - target.row) > 1;
}

function heightOf({ dot, target }: Connection): number {
  return Math.abs(middleOf(target.box).y - dot.y);
}

export function middleOf(box: Box): Point {
  return { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
}
