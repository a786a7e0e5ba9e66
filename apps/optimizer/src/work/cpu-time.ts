import { readFileSync } from 'node:fs';

/** The CPU time that a process has used, in clock ticks. It is 0 where the system does not tell, as on macOS. */
export function cpuTicksOf(pid: number | undefined): number {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [user, system] = stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .slice(11);
    return Number(user) + Number(system);
  } catch {
    return 0;
  }
}
