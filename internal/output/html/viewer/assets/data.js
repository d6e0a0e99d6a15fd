// Unpacks the results that manifest.go and encode.go wrote. Every number is already in the unit that is shown.
import { Mesh } from "./mesh.js";

/**
 * @typedef {object} StoredField
 * @property {string} key
 * @property {string} name
 * @property {string} unit
 * @property {string} group
 * @property {"node" | "linear" | "limited" | "nearest"} sampling
 * @property {number[]} [breaks] the edges of the colour bands, where they are fixed
 * @property {number} [threshold] the edge that parts failing values from the rest
 * @property {boolean} [failsAbove]
 * @property {number} [flag] the bit of the array "flags" that marks failure
 * @property {number} [cap] stands for that value or more
 * @property {string} [blank] what it means that a point has no value
 */
/** @typedef {{offset: number, count: number, step: number, missing: number}} PackedArray */
/** @typedef {{name: string, factor: string, style: number, points: number[]}} Surface */
/** @typedef {{equipotentials: number[], flowLines: number[], remark: string}} FlowNet */
/** @typedef {{name: string, surface: string}} Bookmark */
/** @typedef {{step: number, label: string, levels: number[], surfaces?: Surface[], net?: FlowNet, bookmarks?: Bookmark[]}} Frame */
/** @typedef {{name: string, x: number, y: number, series: Record<string, (number | null)[]>}} Probe */
/** @typedef {{name: string, points: number[]}} Profile */
/** @typedef {{plane: "st" | "pq", name: string, intercept: number, slope: number}} Envelope */
/** @typedef {{name: string, soil: string, colour: string, envelopes?: Envelope[], from?: number, later?: Zone[]}} Zone Each later soil acts from the stage of that index. */
/**
 * @typedef {object} ScenarioRecord
 * @property {string} name
 * @property {number} mesh
 * @property {number} headPerPressure 0 where the water has no weight
 * @property {Zone[]} zones
 * @property {{name: string, pools: number[][], linings?: number[]}[]} stages Each pool lists the end nodes of its edges, and linings three nodes for each edge.
 * @property {{position: number[], days: number[], stage: number[], total: number}} steps
 * @property {Frame[]} frames
 * @property {Probe[]} [probes]
 * @property {Profile[]} [profiles]
 * @property {Record<string, PackedArray>} arrays
 */
/**
 * @typedef {object} Manifest
 * @property {string} title
 * @property {{length: string, stress: string, displacement: string, lengthPerDisplacement: number}} units
 * @property {string} clock the label of the axis of time
 * @property {number[]} home left, bottom, right and top of the first view
 * @property {StoredField[]} fields
 * @property {{nodes: number[], triangles: number[]}[]} meshes
 * @property {ScenarioRecord[]} scenarios
 */
/** @typedef {{manifest: Manifest, scenarios: Scenario[]}} Results */

/** The denominator of the weight that carries one step's change on to the next. */
const TREND_UNIT = 16;

/**
 * @param {string} base64 a zlib stream
 * @returns {Promise<Uint8Array>}
 */
async function inflate(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Reverses encodeArray of encode.go.
 * @param {Uint8Array} bytes
 * @param {PackedArray} packed
 * @param {number} frames
 * @returns {Float32Array[]}
 */
function decodeArray(bytes, { offset, count, step, missing }, frames) {
  let at = offset;
  const varint = () => {
    let zigzag = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      zigzag |= (bytes[at] & 127) << shift;
      more = bytes[at++] > 127;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  };
  const codes = new Int32Array(count), changes = new Int32Array(count);
  return Array.from({ length: frames }, (_, frame) => {
    const trend = varint(), values = new Float32Array(count);
    for (let i = 0, zeros = 0; i < count; i++) {
      let residual = 0;
      if (zeros > 0) {
        zeros--;
      } else {
        residual = varint();
        if (residual === 0) zeros = varint();
      }
      const change = residual + Math.floor((trend * changes[i] + TREND_UNIT / 2) / TREND_UNIT);
      codes[i] += change;
      changes[i] = frame === 0 ? 0 : change;
      values[i] = codes[i] === missing ? NaN : codes[i] * step;
    }
    return values;
  });
}

/**
 * Lets a step share the array of the step before if they are equal, so that what is derived from it is computed once.
 * @param {Float32Array[]} frames
 */
function withRepeatsShared(frames) {
  for (let i = 1; i < frames.length; i++) {
    const before = frames[i - 1];
    if (frames[i].every((value, k) => value === before[k])) frames[i] = before;
  }
  return frames;
}

/** One scenario, whose arrays are decoded when they are first needed. */
export class Scenario {
  /**
   * @param {ScenarioRecord} record
   * @param {Mesh} mesh
   * @param {Uint8Array} bytes
   */
  constructor(record, mesh, bytes) {
    this.record = record;
    this.mesh = mesh;
    this.bytes = bytes;
    /** @type {Map<string, Float32Array[]>} */
    this.decoded = new Map();
    this.positions = record.frames.map((frame) => record.steps.position[frame.step]);
    // Two steps at one instant each need a stop of the slider.
    for (let i = 1; i < this.positions.length; i++) this.positions[i] = Math.max(this.positions[i], this.positions[i - 1] + 1e-9);
  }

  /** @param {string[]} keys */
  has(keys) {
    return keys.every((key) => key in this.record.arrays);
  }

  /**
   * @param {string} key
   * @param {number} frame
   * @returns {Float32Array}
   */
  array(key, frame) {
    const frames = this.decoded.get(key) ?? withRepeatsShared(decodeArray(this.bytes, this.record.arrays[key], this.positions.length));
    this.decoded.set(key, frames);
    return frames[frame];
  }
}

/**
 * @param {string} payload the manifest and the arrays in base64, with a space between them
 * @returns {Promise<Results>}
 */
export async function unpackResults(payload) {
  const [json, bytes] = await Promise.all(payload.trim().split(" ").map(inflate));
  const manifest = /** @type {Manifest} */ (JSON.parse(new TextDecoder().decode(json)));
  const meshes = manifest.meshes.map(({ nodes, triangles }) => new Mesh(nodes, triangles));
  return { manifest, scenarios: manifest.scenarios.map((record) => new Scenario(record, meshes[record.mesh], bytes)) };
}
