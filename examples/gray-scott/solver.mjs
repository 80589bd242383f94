// The Gray-Scott reaction U + 2V -> 3V with diffusion in a periodic cube, by finite differences and Euler steps:
//   du/dt = Du laplacian(u) - u v^2 + feed (1 - u)
//   dv/dt = Dv laplacian(v) + u v^2 - (feed + kill) v
// It knows nothing of catalyze.

const DIFFUSION_U = 0.08;
const DIFFUSION_V = 0.04;
/** With points one unit apart, diffusion alone is stable up to 1 / (6 Du). The reaction needs some room. */
const TIME_STEP = 1.5;
/** The centres of the first drops of V, as fractions of the cube. */
const DROPS = [
  [0.5, 0.5, 0.5],
  [0.36, 0.62, 0.44],
  [0.62, 0.4, 0.6],
];

export class GrayScott {
  step = 0;
  time = 0;
  #nextU;
  #nextV;

  /** @param {number} size the number of points along each edge */
  constructor(size, feed = 0.034, kill = 0.0625) {
    this.size = size;
    this.feed = feed;
    this.kill = kill;
    this.v = new Float32Array(size ** 3).map((_, point) => {
      const [x, y, z] = [point % size, Math.floor(point / size) % size, Math.floor(point / size ** 2)];
      return DROPS.some(([a, b, c]) => Math.hypot(x - a * size, y - b * size, z - c * size) < 5) ? 0.33 : 0;
    });
    this.u = this.v.map((v) => 1 - 2 * v);
    this.#nextU = new Float32Array(size ** 3);
    this.#nextV = new Float32Array(size ** 3);
  }

  advance() {
    for (let z = 0; z < this.size; z++) {
      for (let y = 0; y < this.size; y++) this.#advanceRow(y, z);
    }
    [this.u, this.#nextU] = [this.#nextU, this.u];
    [this.v, this.#nextV] = [this.#nextV, this.v];
    this.time = ++this.step * TIME_STEP;
  }

  /** @param {number} y @param {number} z */
  #advanceRow(y, z) {
    const { size, u, v, feed, kill } = this;
    const row = this.#rowAt(y, z);
    const [south, north] = [this.#rowAt(y - 1, z), this.#rowAt(y + 1, z)];
    const [below, above] = [this.#rowAt(y, z - 1), this.#rowAt(y, z + 1)];
    for (let x = 0; x < size; x++) {
      const at = row + x;
      const west = x > 0 ? at - 1 : at + size - 1;
      const east = x < size - 1 ? at + 1 : row;
      const aroundU = u[west] + u[east] + u[south + x] + u[north + x] + u[below + x] + u[above + x];
      const aroundV = v[west] + v[east] + v[south + x] + v[north + x] + v[below + x] + v[above + x];
      const reaction = u[at] * v[at] * v[at];
      const du = DIFFUSION_U * (aroundU - 6 * u[at]) - reaction + feed * (1 - u[at]);
      const dv = DIFFUSION_V * (aroundV - 6 * v[at]) + reaction - (feed + kill) * v[at];
      this.#nextU[at] = u[at] + TIME_STEP * du;
      this.#nextV[at] = v[at] + TIME_STEP * dv;
    }
  }

  /** @param {number} y @param {number} z */
  #rowAt(y, z) {
    const { size } = this;
    return size * (((y + size) % size) + size * ((z + size) % size));
  }
}
