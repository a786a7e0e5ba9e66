# Made up. 3b51225 read this folder and wrote its schedules. Never change it: every later version must replan from them.
#   morning.json, morning.csv: --now 2031-06-02T06:00, before order 3 was in the export
#   noon.json: --now 2031-06-02T10:45, from morning.json. It sends the boat out a second time
timeZone: UTC
farm:
  layout: [{ id: T1, x: 0, y: 0 }, { id: T2, x: 0, y: 800 }, { id: T3, x: 0, y: 1600 }]
  wake: { model: none }
  turbine: { curve: [[0, 0, 0.7], [25, 10000, 0.7]], rotorDiameterM: 150, hubHeightM: 100 }
weather: { files: [weather.csv], windHeightM: 100 }
crew: { shift: { start: '08:00', end: '16:00' }, technicians: 2 }
vessels: [{ name: tern, seats: 6, dayRate: 1000, mobilisationCost: 5000, speedKn: 20, transferMinutes: 10 }]
port: { x: 18520, y: 0 }
price: { perMwh: 100, currency: EUR }
objective: cost
workOrders:
  - file: orders.csv
    defaults: { technicians: 2, downtime: shift-only }
    types:
      PM: { interruptible: true, latestFinish: 2031-06-05 }
      CM: { downSince: reported, latestFinish: 2031-06-05 }
