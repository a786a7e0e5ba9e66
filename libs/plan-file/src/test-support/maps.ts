import { strToU8, zipSync } from 'fflate';

/** A point of a made-up map. */
export interface Mark {
  name: string;
  x: number;
  y: number;
  kind?: string;
}

export const kml = (folders: Record<string, Mark[]>) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${Object.entries(
    folders,
  )
    .map(([folder, marks]) => `<Folder><name>${folder}</name>${marks.map(placemark).join('\n')}</Folder>`)
    .join('')}</Document></kml>`;

const placemark = ({ name, x, y, kind }: Mark) =>
  `<Placemark><name>${name}</name>${kind ? `<ExtendedData><Data name="type"><value>${kind}</value></Data></ExtendedData>` : ''}` +
  `<Point><coordinates> ${x},${y},0 </coordinates></Point></Placemark>`;

export const gpx = (marks: Mark[]) =>
  `<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">${marks
    .map(
      ({ name, x, y, kind }) =>
        `<wpt lat="${y}" lon="${x}"><name>${name}</name>${kind ? `<type>${kind}</type>` : ''}</wpt>`,
    )
    .join('\n')}</gpx>`;

export const featureCollection = (marks: Mark[], crs?: string) =>
  JSON.stringify({
    type: 'FeatureCollection',
    crs: crs && { type: 'name', properties: { name: crs } },
    features: marks.map(({ name, x, y, kind }) => ({
      type: 'Feature',
      properties: { name, category: kind },
      geometry: { type: 'Point', coordinates: [x, y] },
    })),
  });

/** A layer of points by ESRI's technical description, with a dBASE table in Windows-1252. */
export function shapefile(layer: string, marks: Mark[], prj?: string): Record<string, Uint8Array> {
  const shp = Buffer.alloc(100 + 28 * marks.length);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(1000, 28);
  shp.writeInt32LE(1, 32);
  marks.forEach(({ x, y }, i) => {
    const at = 100 + 28 * i;
    shp.writeInt32BE(i + 1, at);
    shp.writeInt32BE(10, at + 4);
    shp.writeInt32LE(1, at + 8);
    shp.writeDoubleLE(x, at + 12);
    shp.writeDoubleLE(y, at + 20);
  });
  const head = Buffer.alloc(97);
  head[0] = 3;
  head.writeUInt32LE(marks.length, 4);
  head.writeUInt16LE(97, 8);
  head.writeUInt16LE(41, 10);
  ['NAME', 'TYPE'].forEach((field, i) => {
    head.write(`${field.padEnd(11, '\0')}C`, 32 + 32 * i);
    head[48 + 32 * i] = 20;
  });
  head[96] = 0x0d;
  const records = marks.map(({ name, kind = '' }) => ` ${name.padEnd(20)}${kind.padEnd(20)}`).join('');
  const dbf = Buffer.concat([head, Buffer.from(records, 'latin1')]);
  return { [`${layer}.shp`]: shp, [`${layer}.dbf`]: dbf, ...(prj && { [`${layer}.prj`]: strToU8(prj) }) };
}

export const archive = (files: Record<string, Uint8Array | string>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, file]) => [name, typeof file === 'string' ? strToU8(file) : file]),
    ),
    { mtime: '2020-01-01' },
  );

const WGS84 =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

export const PRJ = {
  degrees: WGS84,
  webMercator: `PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",${WGS84},PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]`,
  transverse: (meridian: number, unit: string) =>
    `PROJCS["Made up",${WGS84},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",${meridian}],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT[${unit}]]`,
};
