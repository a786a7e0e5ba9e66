# Which fleet should this farm have? The farm, the weather, the rates and the prices are all made up.
name: Three fleets
timeZone: UTC
farm:
  layout: ../first-plan/example-layout.csv
  turbine: { curve: ../first-plan/example-turbine.csv, rotorDiameterM: 150, hubHeightM: 105 }
weather:
  files: [weather.csv.gz]
  windHeightM: 105
limits:
  hubWindSpeedMps: { max: 18 }
price: { perMwh: 80, currency: EUR }
objective: cost
crew:
  shift: { start: '08:00', end: '18:00' }
  technicians: 6
  maxJobsPerDay: 2
  costPerTechnicianYear: 90000
vessels:
  - { name: small, seats: 12, dayRate: 1900, payment: charter, limits: { waveHeightM: { max: 1.2 } } }
campaigns:
  - name: service
    repeat: yearly
    earliestStart: 2031-04-15
    latestFinish: 2031-09-30
    workHours: 30
    interruptible: true
    downtime: shift-only
    technicians: 3
    partsCost: 4000
failures:
  - { name: remote reset, perTurbineYear: 6, downHours: 2 }
  - { name: reset, perTurbineYear: 4, workHours: 3, technicians: 2, partsCost: 200 }
  - {
      name: repair,
      perTurbineYear: 2,
      workHours: 8,
      technicians: 3,
      interruptible: true,
      partsCost: 5000,
      partsLeadDays: 1,
    }
options:
  - name: a larger boat
    vessels:
      - { name: large, seats: 12, dayRate: 2900, payment: charter, limits: { waveHeightM: { max: 1.8 } } }
  - name: a larger boat on call
    vessels:
      - { name: small, seats: 12, dayRate: 1900, payment: charter, limits: { waveHeightM: { max: 1.2 } } }
      - { name: large, seats: 12, dayRate: 6000, payment: per-trip, limits: { waveHeightM: { max: 1.8 } } }
