import type { Packed } from "@stepwell/sdk/values";
import type { Failure, Outcome, Report, WorkflowPolicy } from "@stepwell/sdk/wire";
import type { Address } from "../../contracts/actor-addresses.ts";
import type { Answer, OutgoingCall } from "../../contracts/actor-calls.ts";
import type { EventOffer, SubscribeResult } from "../../contracts/events.ts";
import type { AdmissionRefusal } from "../../contracts/flow.ts";
import type { InheritedPage, Message } from "../../contracts/run.ts";
import type { Admission } from "../state.ts";

/** Every input of `decide`. */
export type RunEvent =
  | { type: "created" }
  | { type: "alarm" }
  | { type: "execution"; epoch: number; update: LeaseUpdate }
  | { type: "step"; key: string; epoch: number; update: LeaseUpdate }
  | { type: "keys"; answer: KeysAnswer }
  | { type: "message"; message: Message }
  | { type: "offer"; offer: EventOffer }
  | { type: "child-ended"; key: string; runId: string; outcome: Outcome }
  | { type: "admitted"; coordinator: Address; input?: Packed }
  | { type: "turned-away"; refusal: AdmissionRefusal }
  | { type: "queued"; stage: string; until?: number; detail?: string }
  | { type: "subscribed"; key: string; answer: SubscribeResult }
  | { type: "child-answered"; key: string; answer: Answer }
  | { type: "inherited"; answer: Answer<InheritedPage> }
  | { type: "cancel"; reason?: string }
  | { type: "damaged"; failure: Failure }
  | { type: "migrated"; version: string; policy: WorkflowPolicy }
  | { type: "resumed"; runId: string; call: OutgoingCall }
  | { type: "indexed"; revision: number }
  | { type: "reindex" }
  | { type: "delete"; aliases: string[]; calls?: OutgoingCall[] };

/** What a driver reports about the work under a lease. */
export type LeaseUpdate =
  | { type: "placed"; runner: string }
  | { type: "unplaced"; reason: string }
  /** The runner is unreachable, and may still be working. */
  | { type: "cut"; reason: string }
  /** The runner answers, and does not have the work. */
  | { type: "gone" }
  | { type: "reports"; first: number; reports: Report[] };

/** The results of the workflow's key functions. `problem` means that no runner could be asked. */
export type KeysAnswer = { keys: Admission["keys"] } | { failure: Failure } | { problem: string };
