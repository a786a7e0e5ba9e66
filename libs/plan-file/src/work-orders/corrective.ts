/** The codes of Maximo and SAP PM, and the usual words, for work on something that has broken. */
const CORRECTIVE =
  /^(CM|EM|BD|BM|RM|UM|Z?PM01|CORR?|BRK(DN)?|EMER|REP)$|correctiv|emergenc|breakdown|failure|fault|repair|reactive|unplanned|unscheduled|troubleshoot|korrekti|störung|instandsetzung/i;

/** Whether an order's type usually means that its turbine has failed. */
export const isCorrective = (type: string): boolean => CORRECTIVE.test(type.trim());
