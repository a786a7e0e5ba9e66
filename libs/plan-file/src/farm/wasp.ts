import { checkLimit, formatPath, LIMITS, MAX_CURVE_ROWS, messageOf, plural } from '@lull/foundation';
import { XMLParser } from 'fast-xml-parser';
import * as z from 'zod';
import { refuse } from '../input/refuse';
import { validate } from '../input/validate';
import { notNegative, number, positive } from '../schema/values';
import { AIR_DENSITY_KG_M3 } from './curves';
import { firstHeight, type TurbineData } from './model';
import type { TurbineReading } from './reading';

/** An element with nothing in it is parsed as empty text. */
const unlessEmpty = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((element) => element || undefined, schema.optional()).optional();

const dataPoint = z.object({ WindSpeed: number(), PowerOutput: number(), ThrustCoEfficient: number() });

const performanceTable = z.object({
  AirDensity: positive.default(AIR_DENSITY_KG_M3),
  StationaryThrustCoEfficient: notNegative.optional(),
  StartStopStrategy: unlessEmpty(
    z.object({ LowSpeedCutIn: notNegative, HighSpeedCutOut: positive }).partial(),
  ),
  DataTable: z.object({ DataPoint: z.array(dataPoint).min(2).max(MAX_CURVE_ROWS) }),
});

const wtg = z.object({
  WindTurbineGenerator: z.object({
    Description: z.string().optional(),
    RotorDiameter: positive.optional(),
    SuggestedHeights: unlessEmpty(z.object({ Height: z.array(positive).optional() })),
    PerformanceTable: z.array(performanceTable).min(1),
  }),
});

/** A WAsP .wtg file, whose power is in W. Of several tables, the one nearest to standard air is taken. */
export function readWasp(text: string, reading: TurbineReading): TurbineData {
  const { file } = reading;
  const data = parseXml(text, file);
  const turbine = validate(wtg, {
    data,
    at: (path) => ({ file, field: formatPath(path) }),
  }).WindTurbineGenerator;
  const distance = ({ AirDensity }: { AirDensity: number }) => Math.abs(AirDensity - AIR_DENSITY_KG_M3);
  const [table, ...others] = turbine.PerformanceTable.toSorted((a, b) => distance(a) - distance(b));
  if (others.length > 0 || distance(table) > 0.01) {
    const position = `${turbine.PerformanceTable.indexOf(table) + 1} of ${others.length + 1}`;
    reading.warn(`performance table ${position} is used, which is for air of ${table.AirDensity} kg/m³.`);
  }
  const heights = turbine.SuggestedHeights?.Height ?? [];
  reading.found('speedMps', 'WindSpeed', 'm/s');
  reading.found('powerKw', 'PowerOutput', 'W');
  reading.found('ct', 'ThrustCoEfficient');
  reading.note(`the table for air of ${table.AirDensity} kg/m³`);
  if (others.length > 0) reading.leaveOut(plural(others.length, 'other table'));
  return {
    name: turbine.Description,
    ...curvesOf(table, file),
    rotorDiameterM: turbine.RotorDiameter,
    ...firstHeight(heights),
    powerUnit: 'W',
    at: { file },
  };
}

function curvesOf(table: z.output<typeof performanceTable>, file: string) {
  const { LowSpeedCutIn: cutInMps, HighSpeedCutOut: cutOutMps } = table.StartStopStrategy ?? {};
  const given = table.DataTable.DataPoint;
  const last = given[given.length - 1];
  // In this format thrust too keeps its last value up to the cut-out.
  const points =
    cutOutMps && cutOutMps > last.WindSpeed ? [...given, { ...last, WindSpeed: cutOutMps }] : given;
  const series = { speedsMps: points.map((point) => point.WindSpeed), at: { file, field: 'DataTable' } };
  return {
    power: { ...series, kind: 'kW', values: points.map((point) => point.PowerOutput / 1000) },
    thrust: { ...series, kind: 'Ct', values: points.map((point) => point.ThrustCoEfficient) },
    cutInMps,
    cutOutMps,
    standingCt: table.StationaryThrustCoEfficient,
  } as const;
}

function parseXml(text: string, file: string): unknown {
  checkLimit(text.length, LIMITS.documentBytes, 'characters', {
    file,
    cure: 'Check that this is the right file.',
  });
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    parseTagValue: false,
    processEntities: !text.includes('<!ENTITY'),
    isArray: (name) => ['Height', 'PerformanceTable', 'DataPoint'].includes(name),
  });
  try {
    return parser.parse(text.trimStart(), true);
  } catch (error) {
    return refuse(
      { file },
      'BAD_XML',
      `this is not valid XML (${messageOf(error)})`,
      'Export the .wtg file again.',
    );
  }
}
