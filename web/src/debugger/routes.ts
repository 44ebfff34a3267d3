// The way that an arrow takes from a pointer's dot to its target, keeping clear of the boxes.

import type { Point } from "../arrows";

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Route {
  dot: Point;
  /** The field that is pointed at. */
  target: Box;
  /** The size of the text, which the gaps between boxes are measured in. */
  em: number;
  /** Arrows with different numbers keep apart where they run side by side. */
  lane: number;
}

const LANES = 4;

/** From a variable, through the gap between the calls and the heap. */
export function fromVariable(route: Route, heapLeft: number): Point[] {
  const { dot, target, em } = route;
  // Of two arrows that go the same way, the one that starts further along turns first.
  const goesUp = target.top < dot.y;
  const order = goesUp ? LANES - 1 - (route.lane % LANES) : route.lane % LANES;
  const laneX = heapLeft - em * (1.3 + 0.4 * order);
  const turn = { x: laneX, y: dot.y };
  const startsItsRow = target.left - heapLeft < em;
  if (startsItsRow) {
    const y = middleOf(target).y + em * 0.4 * ((route.lane % 3) - 1);
    const isLevel = target.top + em / 3 < dot.y && dot.y < target.bottom - em / 3;
    if (isLevel) {
      return [dot, { x: target.left, y: dot.y }];
    }
    return [dot, turn, { x: laneX, y }, { x: target.left, y }];
  }
  const entry = dot.y > target.bottom ? fromBelow(route) : fromAbove(route);
  return [dot, turn, { x: laneX, y: entry.channel.y }, entry.channel, entry.tip];
}

/** From a field of one object to another object. */
export function fromField(route: Route): Point[] {
  const { dot, target, em } = route;
  const isLevel = target.top < dot.y && dot.y < target.bottom;
  const gap = target.left - dot.x;
  if (isLevel && 0 < gap && gap < 4 * em) {
    return [dot, { x: target.left, y: dot.y }];
  }
  const entry = dot.y > target.bottom ? fromBelow(route) : fromAbove(route);
  return [dot, { x: dot.x, y: entry.channel.y }, entry.channel, entry.tip];
}

/** An arrow's last stretch: from the gap between two rows to the edge of its target. */
interface Entry {
  channel: Point;
  tip: Point;
}

function fromAbove(route: Route): Entry {
  const x = entryX(route);
  const y = route.target.top;
  return { channel: { x, y: y - channelDistance(route) }, tip: { x, y } };
}

function fromBelow(route: Route): Entry {
  const x = entryX(route);
  const y = route.target.bottom;
  return { channel: { x, y: y + channelDistance(route) }, tip: { x, y } };
}

function channelDistance({ em, lane }: Route): number {
  return em * (1 + 0.25 * (lane % LANES));
}

function entryX({ target, em, lane }: Route): number {
  return middleOf(target).x + em * 0.45 * ((lane % 3) - 1);
}

export function middleOf(box: Box): Point {
  return { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
}
