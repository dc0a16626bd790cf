// Failures that are not bugs in hdlx. Each carries its exit code, and is shown without a stack trace.
import type { Diagnostic } from './diagnostic.js';

export const ExitCode = { ok: 0, design: 1, usage: 2, tool: 3, interrupted: 130 } as const;

type Details = Omit<Diagnostic, 'severity' | 'message'>;

export class HdlxError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(
    readonly exitCode: number,
    message: string,
    details: Details = {},
  ) {
    super(message);
    this.diagnostic = { severity: 'error', message, ...details };
  }
}

/** The design is wrong. */
export class DesignError extends HdlxError {
  constructor(message: string, details?: Details) {
    super(ExitCode.design, message, details);
  }
}

/** The command line or the config is wrong. */
export class UsageError extends HdlxError {
  constructor(message: string, details?: Details) {
    super(ExitCode.usage, message, details);
  }
}

/** A tool is missing or broken. */
export class ToolError extends HdlxError {
  constructor(message: string, details?: Details) {
    super(ExitCode.tool, message, details);
  }
}
