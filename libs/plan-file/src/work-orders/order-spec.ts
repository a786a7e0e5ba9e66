import { isNoDate, mostly, numberIn, timeIn, yesOrNo } from '../lists/cell-kinds';
import type { ListSpec } from '../lists/list-spec';
import { priorityOf, writtenHours } from './codes';
import { HEADINGS, type Column } from './headings';
import { standingOf } from './statuses';

/** Longer than any one job. A column with more is of something else, such as a turbine's running hours. */
const LONGEST_LIKELY_HOURS = 2000;
const LARGEST_LIKELY_TEAM = 50;

/** Whether a cell could be the length of a job. */
export const couldBeLength = (cell: string): boolean =>
  (numberIn(cell) >= 0 && numberIn(cell) <= LONGEST_LIKELY_HOURS) || writtenHours(cell, 1) !== undefined;

const ESTIMATED =
  '(est|estim|estimated|planned|plan|expected|total|job|task|work|geplante|soll|estimeret|planlagt|geplande)*';
const IN_UNIT = '(in)?(h|hrs?|hours?|std|stunden|timer|uren|min|mins|minutes|minuten|days|tage)?';

const dates = (heading: RegExp) => ({ heading, fits: (cells: readonly string[]) => mostly(cells, timeIn) });
const lengths = (words: string) => ({
  heading: new RegExp(`^${ESTIMATED}(${words})(estimee|estimada|prevue)?${IN_UNIT}$`),
  fits: (cells: readonly string[]) => mostly(cells, couldBeLength),
});
const always = (heading: RegExp) => ({ heading, fits: () => true });

const TURBINE_HEADING =
  /^(windturbine|turbine|wtg|wea|anlage|molle|vindmolle|eolienne|aerogenerador|asset|floc|technicalobject|funclocation|functionallocation|functloc|funktionsplads|functieplaats|postetechnique|ubicaciontecnica|lokation|locatie|standort)(id|no|nr|number|nummer|name)?$/;

/** Other systems' and other languages' headings. */
const LIKELY: ListSpec<Column>['likely'] = {
  id: always(
    /^(wo|workorder|serviceorder|order|job|ticket|auftrags?|arbeitsauftrag|ordre|arbejdsordre|arbeidsordre|arbetsorder|werkorder|ordredetravail|ot|orden|ordendetrabajo)(id|no|nr|num|number|nummer|ref)?$/,
  ),
  type: always(
    /^(wotype|jobtype|workordertype|maintenancetype|arbeitstyp|ordretype|ordreart|ordersoort|typedordre|clasedeorden)$/,
  ),
  description: always(
    /^(title|workdescription|wodescription|beschreibung|beskrivelse|beskrivning|omschrijving|korttekst|designation|descripcion)$/,
  ),
  status: {
    heading:
      /^(wo|workorder|order|job|work|current|auftrags)?(status|state|stage|zustand|tilstand|statut|etat|estado)(systeme?)?$/,
    fits: (cells) => cells.some(standingOf),
  },
  finished: {
    heading:
      /^((is|date)?(done|completed?|closed|finished|cancell?ed)(on|at|date)?|(erledigt|abgeschlossen)(am)?|deletionflag|afsluttet)$/,
    fits: (cells) => cells.every((cell) => isNoDate(cell) || (timeIn(cell) ?? yesOrNo(cell)) !== undefined),
  },
  priority: {
    heading: /^(prio|prioritet|prioriteit|priorite|prioridad|urgency)$/,
    fits: (cells) => cells.every((cell) => priorityOf(cell)),
  },
  earliestStart: dates(
    /^(notbefore|startnotbefore|earliest(startdate)?|fruhesterstart|fruhestens|tidligststart)$/,
  ),
  latestFinish: dates(
    /^((hard)?deadline|(complete|finish|done|due)by|mustfinishby|notafter|frist|spatestens|datelimite|fechalimite|uiterstedatum)$/,
  ),
  targetFinish: dates(
    /^(due|dueon|duedatetime|requiredend(date)?|requiredby|fallig(am|keit|keitsdatum)?|endtermin|forfaldsdato|vervaldatum|echeance)$/,
  ),
  reported: dates(/^(reported(on|at)|reportdatetime|datereported|gemeldetam|meldedatum)$/),
  personHours: {
    ...lengths('lab(ou?r)?h(ou)?rs|manh(ou)?rs|personh(ou)?rs|mannstunden|mandetimer|manuren'),
    unless: ['days'],
  },
  workHours: {
    ...lengths(
      'duration|dur|hours|hrs|(?<=.)time|dauer|stunden|varighed|varighet|timer|duur|uren|duree|dureenormale|duracion',
    ),
    unless: ['days', 'personHours'],
  },
  durationUnit: always(/^(einheitdauer|dauereinheit|unitofduration|durationuom)$/),
  workUnit: always(/^(einheitarbeit|arbeitseinheit|workuom)$/),
  remainingHours: lengths('hoursleft|hoursremaining|remainingtime|restdauer'),
  technicians: {
    heading:
      /^((no|num|number)(of)?)?(people|persons|techs|technicians|workers|personen|techniker|teknikere|monteurs)(required|needed)?$|^(teamsize|headcount|anzahl(personen|techniker))$/,
    fits: (cells) =>
      cells.length > 0 && cells.every((cell) => /^\d+$/.test(cell) && Number(cell) <= LARGEST_LIKELY_TEAM),
  },
};

/** What an export of work orders may hold. A length in days counts `shiftHours` for each. */
export function orderSpec(shiftHours: number, namesTurbine: (cell: string) => boolean): ListSpec<Column> {
  const hours = (cell: string) => writtenHours(cell, shiftHours);
  const plain = () => undefined;
  return {
    role: 'work orders',
    headings: HEADINGS,
    likely: { ...LIKELY, turbine: { heading: TURBINE_HEADING, fits: (cells) => cells.some(namesTurbine) } },
    required: ['id', 'turbine'],
    dates: [
      'earliestStart',
      'targetStart',
      'reported',
      'latestStart',
      'latestFinish',
      'targetFinish',
      'downSince',
      'partsAvailable',
    ],
    numbers: {
      workHours: hours,
      personHours: hours,
      remainingHours: hours,
      minVisitHours: hours,
      setupHours: hours,
      days: plain,
      finishWithinDays: plain,
      technicians: plain,
      lateCostPerDay: plain,
    },
    freeText: ['description'],
    repeatable: ['userStatus', 'finished', 'parent'],
  };
}
