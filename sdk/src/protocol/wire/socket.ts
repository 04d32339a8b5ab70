/** The sending half of a WebSocket. Neither method throws, whatever state the socket is in. */
export interface Socket {
  send(text: string): void;
  close(): void;
}

/** The receiving half. Calls after `closed` are ignored. */
export interface SocketListener {
  message(text: string): void;
  closed(reason: string): void;
}
