// Ties a rectangle of the screen to the coordinates of the section.

/** @typedef {{x: number, y: number, width: number, height: number}} Frame In pixels, from the top left. */
/** @typedef {{x: number, y: number, width: number, height: number}} Camera The centre and the least extent that is shown. */

/**
 * @param {number[]} box left, bottom, right and top
 * @param {number} margin as a share of the box's size
 * @returns {Camera}
 */
export function cameraOn([left, bottom, right, top], margin) {
  const width = right - left, height = top - bottom, room = margin * Math.sqrt(width * height);
  return { x: (left + right) / 2, y: (bottom + top) / 2, width: width + 2 * room, height: height + 2 * room };
}

export class Viewport {
  /**
   * @param {Frame} frame
   * @param {Camera} camera
   */
  constructor(frame, camera) {
    this.frame = frame;
    /** Pixels in a unit of length, the same along both axes. */
    this.scale = Math.min(frame.width / camera.width, frame.height / camera.height);
    const dx = frame.width / 2 / this.scale, dy = frame.height / 2 / this.scale;
    this.box = [camera.x - dx, camera.y - dy, camera.x + dx, camera.y + dy];
  }

  /** @param {number} x */
  pixelX(x) {
    return this.frame.x + (x - this.box[0]) * this.scale;
  }

  /** @param {number} y */
  pixelY(y) {
    return this.frame.y + (this.box[3] - y) * this.scale;
  }

  /**
   * @param {number} x in pixels
   * @param {number} y
   * @returns {number[]} the point of the section
   */
  pointAt(x, y) {
    return [this.box[0] + (x - this.frame.x) / this.scale, this.box[3] - (y - this.frame.y) / this.scale];
  }

  /**
   * @param {number[]} line x and y by turns, in pixels
   * @returns {boolean} false if it lies wholly to one side of the frame
   */
  shows(line) {
    const { x, y, width, height } = this.frame;
    let sides = 15;
    for (let i = 0; i < line.length; i += 2) {
      sides &= (line[i] < x ? 1 : 0) | (line[i] > x + width ? 2 : 0) | (line[i + 1] < y ? 4 : 0) | (line[i + 1] > y + height ? 8 : 0);
    }
    return sides === 0;
  }

  /**
   * @param {number[][]} lines in the coordinates of the section
   * @returns {number[][]} those that may be seen, in pixels
   */
  project(lines) {
    return lines.map((line) => line.map((value, i) => (i % 2 ? this.pixelY(value) : this.pixelX(value)))).filter((line) => this.shows(line));
  }
}
