# Made up: this farm, its vessel and its weather do not exist.
name: Example Shoal (made up)
timeZone: Europe/Copenhagen

farm:
  layout:
    - { id: A1, x: 0, y: 0 }
    - { id: A2, x: 900, y: 150 }
    - { id: A3, x: 1800, y: 300 }
    - { id: A4, x: 2700, y: 450 }
    - { id: B1, x: 200, y: -950 }
    - { id: B2, x: 1100, y: -800 }
    - { id: B3, x: 2000, y: -650 }
    - { id: B4, x: 2900, y: -500 }
  turbine:
    curve: [[3, 0, 0.8], [5, 480, 0.8], [7, 1540, 0.8], [9, 3420, 0.8], [11, 6000, 0.66], [25, 6000, 0.06]]
    rotorDiameterM: 150
    hubHeightM: 105
  wake: { model: jensen }

weather:
  files: [forecast.csv]
  history: [history.csv]
  windHeightM: 10

limits:
  hubWindSpeedMps: { max: 16 }

crew:
  shift: { start: '08:00', end: '17:00' }
  workdays: [mon, tue, wed, thu, fri, sat]
  technicians: 6
  maxJobsPerDay: 3

vessels:
  - name: Tern
    seats: 12
    dayRate: 3200
    speedKn: 20
    transferMinutes: 10
    limits: { waveHeightM: { max: 1.5 } }
port: { x: 24000, y: -6000 }

price: { perMwh: 85, currency: EUR }
objective: cost
bestEffort: true

workOrders:
  - file: orders.csv
    defaults: { technicians: 3, downtime: shift-only }
    types:
      PM: { interruptible: true, minVisitHours: 3 }
      CM: { downSince: reported }

progress:
  - { campaign: "004102", turbine: A2, remainingHours: 4 }

campaigns:
  - { name: repair, turbines: [B1], downSince: 2027-06-08T03:00, workHours: 3, technicians: 3, downtime: continuous, priority: 1 }

pinned:
  - { campaign: "004150", turbine: B3, start: 2027-06-09T08:00 }
