export type { PacketNode, PacketOptions, PacketTree } from './types.js';
export { iwpt, wpt } from './wpt.js';
