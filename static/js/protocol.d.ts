// Written by `python -m app.protocol` from the declarations in app/protocol. Do not edit it.

/**
 * The request has been carried out and saved.
 */
export interface Ack {
  type: "ack";
  id: string;
  seq: number;
}

export interface Act {
  id: string;
  type: "act";
  toward: string;
  control: string;
  value?: string | number | null;
  at?: number | null;
  post?: string | null;
}

export interface Action {
  control: string;
  value: string | null;
}

/**
 * The coach: duties as `{toward, rule, control, value}`, and by neighbour what is awaited. The answer to a `hint`
 * is sent though the coach is off.
 */
export interface AdviceEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  type: "advice";
  due: Array<Due>;
  awaiting: Record<string, string>;
  hint?: boolean;
}

export interface Answer {
  id: string;
  type: "answer";
  choice: number;
}

/**
 * A lesson's question was answered. `choice` and the right `answer` count from 1.
 */
export interface AnsweredEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  type: "answered";
  choice: number;
  right: boolean;
  answer: number;
  why: string;
}

export type AnyEvent =
  | CurrentEvent
  | BellEvent
  | SoundEvent
  | HeardEvent
  | ShownEvent
  | WorkedEvent
  | LockedEvent
  | SaidEvent
  | ToldEvent
  | TalkEvent
  | OrderEvent
  | TrainEvent
  | LeftEvent
  | ArrivedEvent
  | CalledEvent
  | WhistleEvent
  | OverranEvent
  | DetonationEvent
  | CollisionEvent
  | HazardEvent
  | FaultEvent
  | RepairEvent
  | BreachEvent
  | DelayEvent
  | AdviceEvent
  | CardEvent
  | ClockEvent
  | SeatEvent
  | SettingsEvent
  | NoticeEvent
  | StepEvent
  | AnsweredEvent
  | FinishedEvent
  | SequelEvent
  | BranchedEvent
  | StatementEvent;

/**
 * A train is out of a section, with or without its tail `lamp`.
 */
export interface ArrivedEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  from: string;
  type: "arrived";
  train: string;
  lamp: boolean;
}

/**
 * One stroke. The differences of `at` are the sender's rhythm, and `first` begins a code.
 */
export interface BellEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  from: string;
  type: "bell";
  at: number;
  voice: string;
  first: boolean;
}

export interface Bench {
  id: string;
  type: "bench";
  statement: string;
}

/**
 * The run was taken over here, as a new room. Only the railway's state and the lesson's steps still hold.
 */
export interface BranchedEvent {
  seq: number;
  t: number;
  w: number;
  type: "branched";
}

/**
 * The marker found a departure from the rules. `due` and `done` are each `{control, value}`, or null.
 */
export interface BreachEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "breach";
  kind: string;
  rule: string | null;
  due: Action | null;
  done: Action | null;
}

/**
 * A train stopped at a booked call.
 */
export interface CalledEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  type: "called";
  train: string;
  late_s: number;
  last: boolean;
}

/**
 * By neighbour, the `[beats, meaning]` that matter now.
 */
export interface CardEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  type: "card";
  codes: Record<string, Array<Array<string>>>;
}

export interface Case {
  type: "case";
  post?: string | null;
  toward?: string | null;
}

/**
 * Railway time runs at `pace`, which exceeds `speed` while dead time is skipped.
 */
export interface ClockEvent {
  seq: number;
  t: number;
  w: number;
  type: "clock";
  running: boolean;
  speed: number;
  pace: number;
  started: boolean;
}

export interface Coach {
  id: string;
  type: "coach";
  on: boolean;
}

/**
 * Two trains met. `near` are the posts that could see or hear it.
 */
export interface CollisionEvent {
  seq: number;
  t: number;
  w: number;
  type: "collision";
  train: string;
  other: string;
  place_m: number;
  kmh: number;
  near: Array<string>;
}

/**
 * The line current changed. Positive runs in from the line.
 */
export interface CurrentEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  from: string;
  type: "current";
  milliamps: number;
}

/**
 * A train stood waiting for this keeper.
 */
export interface DelayEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "delay";
  seconds: number;
  rule: string;
}

/**
 * A train ran over detonators.
 */
export interface DetonationEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "detonation";
  train: string;
}

/**
 * The wiring diagram of a case that has been opened.
 */
export interface Diagram {
  type: "case";
  post: string;
  toward: string;
  plate: Record<string, unknown>;
}

export interface Due {
  control: string;
  value: string | null;
  toward: string;
  rule: string;
}

export interface DueOnBench {
  control: string;
  value: string | null;
  toward: string;
  rule: string;
  post: string;
}

/**
 * A message that the server cannot take.
 */
export interface Error {
  type: "error";
  reason: string;
}

/**
 * A fault began. A `surge` is over at once, and so does not hold.
 */
export interface FaultEvent {
  seq: number;
  t: number;
  w: number;
  kind: string;
  post: string | null;
  toward: string | null;
  train: string | null;
  value: number | string | null;
  type: "fault";
}

/**
 * The run is over.
 */
export interface FinishedEvent {
  seq: number;
  t: number;
  w: number;
  trains: number;
  arrived: number;
  hazards: number;
  collisions: number;
  breaches: number;
  type: "finished";
}

export type FromClient =
  | Hello
  | Ping
  | Case
  | Act
  | Talk
  | Hint
  | Coach
  | Hand
  | Ready
  | Answer
  | Bench;

export type FromServer =
  | Snapshot
  | Resumed
  | Ack
  | Refused
  | Error
  | Pong
  | Diagram
  | Trace
  | CurrentEvent
  | BellEvent
  | SoundEvent
  | HeardEvent
  | ShownEvent
  | WorkedEvent
  | LockedEvent
  | SaidEvent
  | ToldEvent
  | TalkEvent
  | OrderEvent
  | TrainEvent
  | LeftEvent
  | ArrivedEvent
  | CalledEvent
  | WhistleEvent
  | OverranEvent
  | DetonationEvent
  | CollisionEvent
  | HazardEvent
  | FaultEvent
  | RepairEvent
  | BreachEvent
  | DelayEvent
  | AdviceEvent
  | CardEvent
  | ClockEvent
  | SeatEvent
  | SettingsEvent
  | NoticeEvent
  | StepEvent
  | AnsweredEvent
  | FinishedEvent
  | SequelEvent
  | BranchedEvent
  | StatementEvent;

export interface Hand {
  id: string;
  type: "hand";
  up: boolean;
}

/**
 * A train entered a section that held another; or, with `at_home`, passed the home signal that protected one.
 */
export interface HazardEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "hazard";
  train: string;
  others: Array<string>;
  at_home?: boolean;
}

/**
 * A whole code. `meaning` is null if it is garbled, and is left out for a seat whose captions are off.
 */
export interface HeardEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  from: string;
  type: "heard";
  code: string;
  meaning?: string | null;
}

export interface Hello {
  type: "hello";
  token: string;
  since?: number | null;
}

export interface Hint {
  id: string;
  type: "hint";
}

/**
 * A train entered a section.
 */
export interface LeftEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "left";
  train: string;
}

/**
 * A try against a lock.
 */
export interface LockedEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  control: string;
  value: string | null;
  type: "locked";
  reason: string;
}

/**
 * From the teacher. An empty one withdraws the last.
 */
export interface NoticeEvent {
  seq: number;
  t: number;
  w: number;
  type: "notice";
  text: string;
}

/**
 * An order to pass that signal at stop. With a null `signal`, a caution.
 */
export interface OrderEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "order";
  train: string;
  signal: string | null;
}

export type Other =
  | Pong
  | Diagram
  | Trace;

/**
 * A train passed a `signal` at stop.
 */
export interface OverranEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "overran";
  train: string;
  signal?: string;
}

export interface Ping {
  type: "ping";
}

export interface Pong {
  type: "pong";
}

export interface Question {
  text: string;
  choices: Array<string>;
}

export interface Ready {
  id: string;
  type: "ready";
  ready: boolean;
}

/**
 * The request was not carried out. `key` is the phrase key of `reason`.
 */
export interface Refused {
  type: "refused";
  id: string;
  reason: string;
  key: string;
}

/**
 * A fault was mended, and holds no longer.
 */
export interface RepairEvent {
  seq: number;
  t: number;
  w: number;
  kind: string;
  post: string | null;
  toward: string | null;
  train: string | null;
  value: number | string | null;
  type: "repair";
}

/**
 * It follows the events that a client has missed.
 */
export interface Resumed {
  type: "resumed";
  seq: number;
  now: number;
}

/**
 * A set message was sent. Its phrase is `message.MESSAGE`.
 */
export interface SaidEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "said";
  message: string;
  train: string;
}

/**
 * A null `name` is a free seat. A computer keeper works the post unless `present`. `holder` is the server's own
 * word for whom the seat is kept.
 */
export interface SeatEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  type: "seat";
  name: string | null;
  holder: string | null;
  present: boolean;
  ready: boolean;
  hand: boolean;
  coach: boolean;
}

/**
 * A rematch has opened.
 */
export interface SequelEvent {
  seq: number;
  t: number;
  w: number;
  type: "sequel";
  code: string;
}

/**
 * The clock starts by itself once `quorum` players are ready, and with them all who have a seat, or in a class
 * all who are present.
 */
export interface SettingsEvent {
  seq: number;
  t: number;
  w: number;
  type: "settings";
  coach: "on" | "off" | "choice";
  captions: boolean;
  wiring: boolean;
  telephone: boolean;
  watch: boolean;
  delay_s: number;
  frozen: boolean;
  skip: boolean;
  public: boolean;
  quorum: number;
}

/**
 * An indication or a lever moved.
 */
export interface ShownEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "shown";
  indication: string;
  value: boolean | number | string;
}

/**
 * How things stand: the `events` that still hold, and in `register` the latest history.
 */
export interface Snapshot {
  type: "snapshot";
  seq: number;
  now: number;
  w: number;
  role: string;
  post: string | null;
  layout: Record<string, unknown>;
  events: Array<AnyEvent>;
  register: Array<AnyEvent>;
}

/**
 * A noise that is no stroke.
 */
export interface SoundEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "sound";
  sound: string;
  at: number;
}

/**
 * The next line of a drill, in a counterexample's replay. The workbench adds the other fields.
 */
export interface StatementEvent {
  seq: number;
  t: number;
  w: number;
  type: "statement";
  text: string;
  moves?: number;
  hazards?: number;
  broken_in?: number | null;
  due?: DueOnBench | null;
}

/**
 * A lesson's present step. `passed` says that the one before was left undone. After the last, `say` is null and
 * `question` has `text` and `choices`.
 */
export interface StepEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  type: "step";
  number: number;
  of: number;
  say: string | null;
  question: Question | null;
  passed?: boolean;
}

export interface Talk {
  id: string;
  type: "talk";
  toward: string;
  text: string;
}

/**
 * Free words.
 */
export interface TalkEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "talk";
  name: string;
  text: string;
}

/**
 * A set message was received.
 */
export interface ToldEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  from: string;
  type: "told";
  message: string;
  train: string;
}

/**
 * The rounds of the last movement in an open case. Only the workbench sends `t` and `continues`.
 */
export interface Trace {
  type: "trace";
  post: string;
  toward: string;
  rounds: Array<TracedRound>;
  values: Array<boolean | number | string>;
  fresh: boolean;
  t?: number;
  continues?: boolean;
}

export interface TracedRound {
  moved: Array<[number, boolean | number | string]>;
  milliamps: Array<number | null>;
}

/**
 * A train's plan. A leg is `[t, head's place in m, m/s, m/s²]`, and lasts until the next. `near` are the posts
 * that can see or hear it, and `lost_to` those that have just ceased to. One that is `gone` holds no longer.
 */
export interface TrainEvent {
  seq: number;
  t: number;
  w: number;
  type: "train";
  id: string;
  kind: string;
  direction: 1 | -1;
  length_m: number;
  lamp: boolean;
  state: "running" | "wrecked" | "gone";
  near: Array<string>;
  lost_to: Array<string>;
  legs: Array<Array<number>>;
}

/**
 * A train is held at a `signal`, the starter or the home.
 */
export interface WhistleEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  type: "whistle";
  train: string;
  signal?: string;
}

/**
 * A keeper's action, with the rule that called for it. A whole code sent also has its `meaning`.
 */
export interface WorkedEvent {
  seq: number;
  t: number;
  w: number;
  post: string;
  toward: string;
  control: string;
  value: string | null;
  type: "worked";
  rule: string | null;
  meaning?: string | null;
}
