# Made up. This folder is what 3b51225 read and wrote. Never change it: every later version must open it.
name: Second Bank
timeZone: Europe/Copenhagen
farm:
  layout: [{ id: T1, x: 0, y: 0 }, { id: T2, x: 500, y: 0 }, { id: T3, x: 1000, y: 0 }]
  turbine:
    curve: [[3, 0, 0.8], [8, 1000, 0.8], [13, 3000, 0.5], [25, 3000, 0.1]]
    rotorDiameterM: 100
    hubHeightM: 80
weather:
  files: [2027.csv]
  forecasts: [{ path: 2027.csv, issued: 2027-04-30T06:00 }]
  history: [2026.csv]
  windHeightM: 10
limits: { waveHeightM: { max: 1 } }
crew: { shift: { start: '08:00', end: '16:00' }, maxConcurrent: 2, technicians: 6, skills: { rope: 2 } }
vessels: [{ name: ctv-1, seats: 6, dayRate: 900, speedKn: 20, payment: hire, mobilisationCost: 500 }]
port: { x: 15000, y: 0 }
closures: [{ from: 2027-05-05T00:00, until: 2027-05-05T04:00, port: true, reason: low tide }]
grid: { exportLimits: [{ from: 2027-05-03, until: 2027-05-04, maxMw: 2 }] }
price: { perMwh: 80, currency: EUR }
objective: cost
campaigns:
  - { name: service, earliestStart: 2027-05-02, latestStart: 2027-05-06, days: 1, technicians: 2 }
  - { name: repair, turbines: [T2], downSince: 2027-05-01T14:00, latestFinish: 2027-05-06, workHours: 4, skills: { rope: 1 } }
