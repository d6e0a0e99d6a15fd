// A mesh of six-node triangles: interpolation, point location and edges.

/** @typedef {{triangle: number, weights: number[]}} MeshLocation The weights are area coordinates. */

/** Each row of the table of triangles holds six nodes and then the zone. */
const TRIANGLE_ROW = 7;
/** In area coordinates. It covers the rounding of the nodes, so that a point on the outline is found. */
const EDGE_TOLERANCE = 1e-5;
const CURVED_ITERATIONS = 12;

/**
 * @param {number[]} points x and y by turns
 * @returns {number[]} left, bottom, right and top
 */
export function boundsOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  points.forEach((value, i) => {
    box[i % 2] = Math.min(box[i % 2], value);
    box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], value);
  });
  return box;
}

export class Mesh {
  /**
   * @param {number[]} nodes x and y by turns
   * @param {number[]} table
   */
  constructor(nodes, table) {
    this.x = Float64Array.from(nodes.filter((_, i) => i % 2 === 0));
    this.y = Float64Array.from(nodes.filter((_, i) => i % 2 === 1));
    this.table = Int32Array.from(table);
    this.count = table.length / TRIANGLE_ROW;
    this.bounds = boundsOf(nodes);
    const [left, bottom, right, top] = this.bounds;
    this.cellSize = Math.sqrt(((right - left) * (top - bottom)) / this.count) / 2;
    this.columns = Math.floor((right - left) / this.cellSize) + 1;
    /** @type {Map<number, number[]>} the triangles that may reach into each cell of a grid */
    this.cells = new Map();
    for (let t = 0; t < this.count; t++) this.addToCells(t);
    /** @type {WeakMap<Float32Array, {outline: number[][], zones: number[][], inner: number[][]}>} */
    this.knownEdges = new WeakMap();
  }

  /** @param {number} t */
  addToCells(t) {
    const [left, bottom, right, top] = boundsOf(this.path([0, 1, 2, 3, 4, 5].map((k) => this.node(t, k))));
    const margin = (right - left + top - bottom) / 20; // a curved side may bulge past its nodes
    for (let row = this.cellAlong(bottom - margin, 1); row <= this.cellAlong(top + margin, 1); row++) {
      for (let column = this.cellAlong(left - margin, 0); column <= this.cellAlong(right + margin, 0); column++) {
        const cell = row * this.columns + column, triangles = this.cells.get(cell) ?? [];
        triangles.push(t);
        this.cells.set(cell, triangles);
      }
    }
  }

  /**
   * @param {number} coordinate
   * @param {number} axis
   */
  cellAlong(coordinate, axis) {
    return Math.floor((Math.min(Math.max(coordinate, this.bounds[axis]), this.bounds[2 + axis]) - this.bounds[axis]) / this.cellSize);
  }

  /**
   * @param {number} t
   * @param {number} k
   */
  node(t, k) {
    return this.table[TRIANGLE_ROW * t + k];
  }

  /** @param {number} t */
  zone(t) {
    return this.node(t, TRIANGLE_ROW - 1);
  }

  /**
   * @param {number[]} nodes
   * @returns {number[]} their x and y by turns
   */
  path(nodes) {
    return nodes.flatMap((node) => [this.x[node], this.y[node]]);
  }

  /**
   * Interpolates nodal values with the quadratic shape functions.
   * @param {Float32Array | Float64Array} values
   * @param {number} t
   * @param {number[]} weights
   */
  interpolate(values, t, weights) {
    const n = this.table, i = TRIANGLE_ROW * t, a = weights[0], b = weights[1], c = weights[2];
    return a * (2 * a - 1) * values[n[i]] + b * (2 * b - 1) * values[n[i + 1]] + c * (2 * c - 1) * values[n[i + 2]] +
      4 * (a * b * values[n[i + 3]] + b * c * values[n[i + 4]] + c * a * values[n[i + 5]]);
  }

  /**
   * Finds the area coordinates of a point. Those of the straight triangle are corrected until they fit a curved one.
   * @param {number} t
   * @param {number} x
   * @param {number} y
   * @returns {number[] | null} null if the point is outside
   */
  weightsIn(t, x, y) {
    const a = this.node(t, 0), b = this.node(t, 1), c = this.node(t, 2);
    const bx = this.x[b] - this.x[a], by = this.y[b] - this.y[a], cx = this.x[c] - this.x[a], cy = this.y[c] - this.y[a];
    const twiceArea = bx * cy - by * cx, weights = [1, 0, 0];
    let dx = x - this.x[a], dy = y - this.y[a];
    for (let i = 0; i < CURVED_ITERATIONS; i++) {
      const db = (dx * cy - dy * cx) / twiceArea, dc = (bx * dy - by * dx) / twiceArea;
      weights[0] -= db + dc;
      weights[1] += db;
      weights[2] += dc;
      const least = Math.min(weights[0], weights[1], weights[2]);
      if (least < -0.3) return null;
      if (Math.abs(db) + Math.abs(dc) < EDGE_TOLERANCE / 10) break;
      dx = x - this.interpolate(this.x, t, weights);
      dy = y - this.interpolate(this.y, t, weights);
    }
    return Math.min(weights[0], weights[1], weights[2]) >= -EDGE_TOLERANCE ? weights : null;
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {Float32Array} active by triangle
   * @returns {MeshLocation[]} every active triangle that holds the point
   */
  locate(x, y, active) {
    const found = [];
    for (const triangle of this.cells.get(this.cellAlong(y, 1) * this.columns + this.cellAlong(x, 0)) ?? []) {
      const weights = active[triangle] ? this.weightsIn(triangle, x, y) : null;
      if (weights) found.push({ triangle, weights });
    }
    return found;
  }

  /**
   * Sorts the edges, each given as end, middle and end node: on the outline, between zones, and within them.
   * @param {Float32Array} active
   */
  edges(active) {
    const known = this.knownEdges.get(active);
    if (known) return known;
    /** @type {Map<number, {edge: number[], zone: number}>} */
    const unpaired = new Map();
    const zones = /** @type {number[][]} */ ([]), inner = /** @type {number[][]} */ ([]);
    for (let t = 0; t < this.count; t++) {
      for (let k = 0; k < 3 && active[t]; k++) {
        const middle = this.node(t, 3 + k), other = unpaired.get(middle);
        if (other) {
          (other.zone === this.zone(t) ? inner : zones).push(other.edge);
          unpaired.delete(middle);
        } else {
          unpaired.set(middle, { edge: [this.node(t, k), middle, this.node(t, (k + 1) % 3)], zone: this.zone(t) });
        }
      }
    }
    const edges = { outline: [...unpaired.values()].map(({ edge }) => edge), zones, inner };
    this.knownEdges.set(active, edges);
    return edges;
  }
}
