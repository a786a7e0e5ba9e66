# yaml-language-server: $schema=plan.schema.json
#
# A plan to start from. The farm, its turbine and the weather are made up: put your own in their place.
# "lull check plan.yaml" lists what is wrong, and "lull plan plan.yaml --out result" makes the schedule.
# To have a plan written for your own files and work orders, run "lull init DIR --from FILE...".
# Paths are relative to this file.

name: Example Bank (made up)
timeZone: Europe/Copenhagen          # of every date and shift below

farm:
  layout: example-layout.csv         # id,x,y in metres or id,latitude,longitude; or .xlsx, GeoJSON, windIO
  turbine:
    curve: example-turbine.csv       # speedMps,powerKw,ct; or a FLORIS, windIO or WAsP turbine file
    rotorDiameterM: 150              # remove these two with a turbine file: they replace its own
    hubHeightM: 105
  wake: { model: niayifar2016 }      # the nearest to measurements at two real farms

weather:
  files: [example-weather.csv]       # CSV, NDBC, Open-Meteo or ERA5; several are merged by time
  windHeightM: 10                    # the height of the wind in the files; remove it if they state theirs

limits:                              # every working hour must be within all of these
  waveHeightM: { max: 1.5 }
  hubWindSpeedMps: { max: 16 }

crew:
  shift: { start: "07:00", end: "18:00" }
  maxConcurrent: 4                   # turbines being worked on at once
  maxJobsPerDay: 3                   # short jobs that one team may do in a shift
  # workdays: [mon, tue, wed, thu, fri, sat]
  # blackouts: [2027-05-06]

campaigns:                           # each gives one job to each of its turbines
  - name: service
    turbines: all
    earliestStart: 2027-04-01
    latestStart: 2027-05-28
    days: 2                          # whole shifts, on consecutive days
    technicians: 3
    overrides:
      B3: { days: 3 }

  - name: blade-inspection
    turbines: [A1, A5, C3, D1, D5]
    earliestStart: 2027-04-15
    latestStart: 2027-05-25
    days: 1                          # or workHours: 6, which may start at any hour of a shift
    downtime: shift-only             # or whole-days (the default), or continuous
    technicians: 2
    limits:
      hubWindSpeedMps: { max: 10 }

  # - name: repair
  #   turbines: [C2]
  #   downSince: 2027-04-06T14:00
  #   partsAvailable: 2027-04-12
  #   workHours: 16
  #   technicians: 3

# Work can also come from an export of Maximo or SAP PM, under the key workOrders.

price: { perMwh: 85, currency: EUR } # or { file: prices.csv, currency: EUR }

# outages: [{ turbine: D2, from: 2027-04-01, until: 2027-04-10 }]
# port: { x: 24000, y: -6000 }
# vessels: [{ name: ctv-1, seats: 12, dayRate: 3200, speedKn: 20 }]
# objective: cost
