/** The server's end of a WebSocket, as a home provides it. */
export interface Socket {
  send(text: string): void;
  close(code?: number): void;
}

export interface SocketListener {
  message(text: string): void;
  closed(): void;
}

/** Takes the very `Request` that the home passed to `fetch`, and gives the `Response` that upgrades it. */
export type AcceptSocket = (request: Request, opened: (socket: Socket) => SocketListener) => Response;
