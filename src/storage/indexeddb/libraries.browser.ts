import type * as libraries from "./libraries";

export const broadcastChannel: typeof libraries.broadcastChannel = () => BroadcastChannel;
