/**
 * How a worker, in the middle of a synchronous query, asks the main thread for a macro expansion.
 *
 * Channels are found by name, so a pool can start and replace workers without handing ports to them.
 */
import { BroadcastChannel, receiveMessageOnPort, threadId, type MessagePort } from "node:worker_threads";
import type { ProcMacroReply, ProcMacroRequest } from "../../inputs/host";

interface Call {
  readonly request: ProcMacroRequest;
  readonly replyChannel: string;
  /** Set to 1 once the reply is posted. */
  readonly answered: Int32Array;
}

/** The main thread enforces the real limit. This one only covers its being gone. */
const LAST_RESORT_MS = 120_000;
let calls = 0;

export function callMainThread(channel: string, request: ProcMacroRequest): ProcMacroReply {
  const replyChannel = `${channel}/${threadId}/${calls++}`;
  const replies = new BroadcastChannel(replyChannel);
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  post(channel, { request, replyChannel, answered } satisfies Call);
  Atomics.wait(answered, 0, 0, LAST_RESORT_MS);
  // Node takes a BroadcastChannel here, though its type declarations do not say so.
  const received = receiveMessageOnPort(replies as unknown as MessagePort);
  replies.close();
  return (received?.message as ProcMacroReply | undefined) ?? { error: "the expansion got no answer", transient: true };
}

/** Returns the function that stops answering. */
export function answerWorkers(
  channel: string,
  expand: (request: ProcMacroRequest) => Promise<ProcMacroReply>,
): () => void {
  const incoming = new BroadcastChannel(channel);
  incoming.onmessage = async (event) => {
    const { request, replyChannel, answered } = (event as { data: Call }).data;
    post(replyChannel, await expand(request));
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  incoming.unref();
  return () => incoming.close();
}

/** The channel is closed at once, or it would collect other threads' calls. */
function post(name: string, message: unknown): void {
  const channel = new BroadcastChannel(name);
  channel.postMessage(message);
  channel.close();
}
