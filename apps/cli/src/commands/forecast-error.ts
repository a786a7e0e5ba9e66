import { verifyForecasts } from '@lull/api';
import { verificationJson } from '@lull/contracts';
import { verificationText } from '@lull/report';
import { print, printJson, printWarning } from '../output';
import { load } from '../planning';

/** `lull forecast-error`. */
export async function forecastError(path: string, { json }: { json?: boolean }): Promise<void> {
  const verification = await verifyForecasts(await load(path, {}));
  verification.warnings.forEach(printWarning);
  if (json) printJson(verificationJson(verification));
  else print(verificationText(verification));
}
