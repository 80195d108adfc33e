/** A room's socket. It comes back by itself, misses no event, and never sends an action late. */

const ANSWER_MS = 6000;
const PING_MS = 4000;
const FINAL = new Set([4401, 4403, 4404, 4409, 4410]);

/**
 * @typedef {Record<string, any> & {type: string}} Message
 * @typedef {"connecting" | "online" | "offline" | "ended"} Status
 * @typedef {{ok: true, seq: number} | {ok: false, key: string, reason?: string}} Outcome `key` is a phrase key.
 */

export class Socket {
  /**
   * @param {string} path
   * @param {string} token
   * @param {(message: Message) => void} onMessage Every message but the answers to `request`.
   * @param {(status: Status, closeCode?: number) => void} onStatus
   */
  constructor(path, token, onMessage, onStatus) {
    this.url = `${location.protocol === "https:" ? "wss" : "ws"}://${location.host}${path}`;
    this.token = token;
    this.onMessage = onMessage;
    this.onStatus = onStatus;
    /** @type {number | null} */
    this.seq = null;
    this.online = false;
    this.failures = 0;
    this.count = 0;
    this.prefix = crypto.getRandomValues(new Uint32Array(2)).reduce((text, n) => text + n.toString(36), "");
    /** @type {Map<string, (outcome: Outcome) => void>} */
    this.waiting = new Map();
    addEventListener("offline", () => this.#drop(1006));
    addEventListener("online", () => this.retry && this.#open());
    setInterval(() => this.#check(), PING_MS);
    onStatus("connecting");
    this.#open();
  }

  /**
   * Send a message that is answered by `ack` or `refused`, such as an `act`. Offline it is refused at once.
   * @param {Message} message @returns {Promise<Outcome>}
   */
  request(message) {
    if (!this.online) return Promise.resolve({ ok: false, key: "room.offline" });
    const id = `${this.prefix}-${this.count++}`;
    this.send({ ...message, id });
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      setTimeout(() => this.waiting.has(id) && this.#drop(1006), ANSWER_MS);
    });
  }

  /** Send a message that has no answer. Offline it is lost. @param {Message} message */
  send(message) {
    if (this.online && this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  #open() {
    clearTimeout(this.retry);
    this.retry = undefined;
    const socket = new WebSocket(this.url);
    this.socket = socket;
    this.askedAt = performance.now();
    socket.onopen = () => socket.send(JSON.stringify({ type: "hello", token: this.token, since: this.seq }));
    socket.onclose = (event) => this.#drop(event.code);
    socket.onmessage = (event) => {
      this.askedAt = undefined;
      for (const message of [JSON.parse(event.data)].flat()) this.#receive(message);
    };
  }

  /** @param {Message} message */
  #receive(message) {
    const answer = this.waiting.get(message.id);
    if (answer && (message.type === "ack" || message.type === "refused")) {
      this.waiting.delete(message.id);
      answer(message.type === "ack" ? { ok: true, seq: message.seq } : { ok: false, ...message });
      return;
    }
    if (message.type !== "ack" && message.seq !== undefined) this.seq = message.seq;
    const joined = !this.online && (message.type === "snapshot" || message.type === "resumed");
    if (joined) [this.online, this.failures] = [true, 0];
    if (message.type !== "pong") this.onMessage(message);
    if (joined) this.onStatus("online");
  }

  /** A dead network often closes nothing, so silence after a ping counts as a closed socket. */
  #check() {
    if (this.askedAt !== undefined) {
      if (performance.now() - this.askedAt > ANSWER_MS) this.#drop(1006);
    } else if (this.online) {
      this.askedAt = performance.now();
      this.send({ type: "ping" });
    }
  }

  /** @param {number} code */
  #drop(code) {
    if (!this.socket) return;
    this.socket.onclose = this.socket.onmessage = this.socket.onopen = null;
    this.socket.close();
    this.socket = this.askedAt = undefined;
    this.online = false;
    for (const answer of this.waiting.values()) answer({ ok: false, key: "room.unanswered" });
    this.waiting.clear();
    this.onStatus(FINAL.has(code) ? "ended" : "offline", code);
    if (FINAL.has(code)) return;
    const waitMs = Math.min(3000, 250 * 2 ** this.failures++) * (0.5 + Math.random() / 2);
    this.retry = setTimeout(() => this.#open(), waitMs);
  }
}
