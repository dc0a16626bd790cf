// The one place that starts other programs: always from an argument list, never through a shell.

export interface Command {
  /** The program, then its arguments. */
  argv: string[];
  cwd: string;
  /** Added to hdlx's own environment. */
  env?: Record<string, string>;
}

export interface RunOptions {
  /** Aborting ends the program and all that it started, then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Finished {
  /** Undefined when a signal ended the program. */
  exitCode: number | undefined;
  signal: string | undefined;
  stdout: string;
  stderr: string;
}

/** Runs a program to its end. A program that cannot be started is a ToolError; any exit code is the caller's to judge. */
export declare function runTool(command: Command, options?: RunOptions): Promise<Finished>;

/** The full path of a program on PATH. */
export declare function findProgram(name: string): string | undefined;
