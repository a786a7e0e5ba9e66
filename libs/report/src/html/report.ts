import type { Plan, Schedule } from '@lull/contracts';
import { Clock } from '../content/clock';
import { basisSection } from './basis';
import { chartData } from './charts';
import { baselinesSection, convergenceSection, daysSection, farmSection, timelineSection } from './evidence';
import { jobsSection } from './jobs';
import type { Section } from './markup';
import { missedSection } from './missed';
import { changesSection, uncertaintySection, vesselsSection, violationsSection } from './operations';
import { page } from './page';
import { summary } from './summary';

/** report.html. */
export function reportHtml(schedule: Schedule, plan: Plan): string {
  const clock = new Clock(schedule);
  return page({
    title: [schedule.planName, 'Maintenance schedule'].filter(Boolean).join(' · '),
    header: summary(schedule, clock),
    sections: sectionsOf(schedule, plan, clock),
    footer: 'Made with Lull. Check the latest forecast before every trip.',
    dataId: 'chart-data',
    data: chartData(schedule, plan, clock),
  });
}

const sectionsOf = (schedule: Schedule, plan: Plan, clock: Clock): Section[] =>
  [
    violationsSection(schedule),
    missedSection(schedule),
    changesSection(schedule, clock),
    timelineSection(schedule, plan, clock),
    vesselsSection(schedule, clock),
    uncertaintySection(schedule, clock),
    baselinesSection(schedule),
    farmSection(schedule),
    daysSection(schedule),
    jobsSection(schedule, clock),
    convergenceSection(schedule),
    basisSection(schedule, plan, clock),
  ].filter((section) => section !== undefined);
