import { Catch, HttpException, type ArgumentsHost } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { NotFoundError, StaleEntityError, UniqueViolationError, ValidationError } from 'kithgraph';
import type { KithgraphError } from 'kithgraph';

/** Answers the errors that a client can mend. Any other is a 500, as Nest has it. */
@Catch(ValidationError, NotFoundError, UniqueViolationError, StaleEntityError)
export class ErrorFilter extends BaseExceptionFilter {
  override catch(error: KithgraphError, host: ArgumentsHost): void {
    const issues = error instanceof ValidationError ? error.issues : undefined;
    const body = { code: error.code, message: error.message, issues };
    super.catch(new HttpException(body, statusOf(error)), host);
  }
}

function statusOf(error: KithgraphError): number {
  if (error instanceof ValidationError) return 400;
  return error instanceof NotFoundError ? 404 : 409;
}
