/**
 * Four wakes, one to a lane: all that the parts need to know of their sources. Only the first fields that
 * a model uses are stored and copied, in groups of four.
 */
@unmanaged
export class Wakes {
  /** The share of the condition's speed that a deficit is a fraction of; 0 for no wake. */
  scale: v128;
  /** The deficit's own: the width or a power of it at the rotor, its growth, and what the depth follows from. */
  start: v128;
  growth: v128;
  thrust: v128;

  /** What the added turbulence is in proportion to; 0 for none. */
  stirring: v128;
  /** The rest are for Ishihara's parts. */
  radiusM: v128;
  intensity: v128;
  recoveryStart: v128;

  recoverySlope: v128;
  fadingStart: v128;
  fadingSlope: v128;
  fadingNear: v128;
}

/** The bytes of a group of four fields. */
export const GROUP: usize = 64;
