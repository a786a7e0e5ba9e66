import { Farm, Period } from '@lull/contracts';

/** A made-up 2 MW turbine. */
export const TYPE = {
  rotorDiameterM: 80,
  hubHeightM: 70,
  curve: [
    { speedMps: 3, powerKw: 0, ct: 0.75 },
    { speedMps: 13, powerKw: 2000, ct: 0.75 },
    { speedMps: 25, powerKw: 2000, ct: 0.1 },
  ],
};

/** Turbines 500 m apart from west to east. Under `jensen` each takes 2/9 of a west wind from the next. */
export const row = (count = 3, changes = {}) =>
  Farm.fromPartial({
    turbines: Array.from({ length: count }, (_, at) => ({ id: `T${at + 1}`, xM: 500 * at, yM: 0 })),
    types: [TYPE],
    wake: { model: 'jensen' },
    ...changes,
  });

/** Two hours of a west wind of 9 m/s. */
export const westerly = (changes = {}) =>
  Period.fromPartial({ speedsMps: [9], directionsDeg: [270], weights: [2], ...changes });
