/** An answer, before it becomes a `Response` or an entry of a batch. */
export interface Reply {
  readonly status: number;
  /** JSON text. */
  readonly body?: string | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
}

export const NO_CONTENT: Reply = { status: 204 };

export function ok(body: string): Reply {
  return { status: 200, body };
}

export function created(body: string, location: string): Reply {
  return { status: 201, body, headers: { location } };
}

export function toResponse({ status, body, headers }: Reply): Response {
  return new Response(body ?? null, {
    status,
    headers: {
      'content-type': 'application/json; charset=UTF-8',
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...headers,
    },
  });
}
