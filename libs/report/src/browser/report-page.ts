// The script inside report.html, backtest.html and simulation.html. It draws each chart for which the page has a place.
import type { ChartData } from '../html/chart-data';
import { backtestCharts } from './backtest-charts';
import { categoryScatter, convergenceLines, lossBars } from './comparisons';
import { farmByDay } from './day-picker';
import { gantt } from './gantt';
import { simulationCharts } from './simulation-charts';
import { windAndWork } from './wind-and-work';

const charts: Record<string, (data: ChartData) => Element[]> = {
  gantt,
  losses: lossBars,
  map: farmByDay,
  wind: windAndWork,
  categories: categoryScatter,
  progress: convergenceLines,
};

function draw<Data>(dataId: string, own: Record<string, (data: Data) => Element | Element[]>): void {
  const json = document.getElementById(dataId)?.textContent;
  if (!json) return;
  const data = JSON.parse(json) as Data;
  for (const place of document.querySelectorAll('.chart')) place.append(...[own[place.id](data)].flat());
}

draw('chart-data', charts);
draw('backtest-data', backtestCharts);
draw('simulation-data', simulationCharts);
