// A program in variables that are 0 or 1, and the only code that knows the HiGHS solver.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Highs, InitOptions } from 'highs';

export type Term = readonly [variable: number, coefficient: number];

let solver: Promise<Highs> | undefined;

async function load(): Promise<Highs> {
  // The package's types describe its CommonJS build, in which the loader is one `default` deeper.
  const { default: loader } = (await import('highs')) as unknown as {
    default: (options: InitOptions) => Promise<Highs>;
  };
  // The build puts the binary one folder above the bundled code. Unbundled, the package finds its own.
  const bundled = fileURLToPath(new URL('../highs.wasm', import.meta.url));
  return loader(existsSync(bundled) ? { locateFile: () => bundled } : {});
}

export class BinaryProgram {
  private readonly costs: number[] = [];
  private readonly known: number[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  /** The number of coefficients so far. */
  get size(): number {
    return this.indices.length;
  }

  /** `known` is its value in a solution to start from. */
  variable(cost: number, known: boolean): number {
    this.known.push(Number(known));
    return this.costs.push(cost) - 1;
  }

  constrain(lower: number, terms: readonly Term[], upper: number): void {
    for (const [variable, coefficient] of terms) {
      this.indices.push(variable);
      this.values.push(coefficient);
    }
    this.starts.push(this.indices.length);
    this.lower.push(lower);
    this.upper.push(upper);
  }

  /** The cheapest solution found in time, which is at worst the known one. */
  async minimise(seconds: number): Promise<{ chosen: boolean[]; proven: boolean }> {
    const highs = await (solver ??= load());
    const shape = { numCols: this.costs.length, numRows: this.lower.length };
    const model = highs.createModel({
      ...shape,
      colCost: this.costs,
      colLower: this.costs.map(() => 0),
      colUpper: this.costs.map(() => 1),
      rowLower: this.lower,
      rowUpper: this.upper,
      matrix: { format: 'csr', ...shape, starts: this.starts, indices: this.indices, values: this.values },
      integrality: this.costs.map(() => highs.constants.variableType.integer),
    });
    try {
      model.options.set({ output_flag: false, time_limit: seconds, mip_rel_gap: 0 });
      model.setSolution({ colValue: this.known });
      model.run();
      const feasible = model.info.get('primal_solution_status') === 2;
      return {
        chosen: Array.from(feasible ? model.getSolution().colValue : this.known, (value) => value > 0.5),
        proven: model.getModelStatus() === highs.constants.modelStatus.optimal,
      };
    } finally {
      model.dispose();
    }
  }
}
