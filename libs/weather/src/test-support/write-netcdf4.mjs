// Takes variables as JSON on standard input, and writes a compressed NetCDF 4 file to standard output.
import { File, ready } from 'h5wasm';
import { json } from 'node:stream/consumers';

const TYPES = {
  short: Int16Array,
  int: Int32Array,
  long: BigInt64Array,
  float: Float32Array,
  double: Float64Array,
};
const variables = await json(process.stdin);
const { FS } = await ready;
const file = new File('/out.nc', 'w');
for (const [name, { dimensions, type, values, attributes = {}, declaredShape }] of Object.entries(
  variables,
)) {
  const data = TYPES[type].from(values, (value) => (type === 'long' ? BigInt(value) : (value ?? NaN)));
  const shape = dimensions.map((dimension) => variables[dimension].values.length);
  const dataset = file.create_dataset({
    name,
    data,
    shape,
    maxshape: declaredShape,
    ...(shape.length > 0 && { chunks: shape, compression: 4 }),
  });
  if (declaredShape) dataset.resize(declaredShape);
  for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value);
  if (dimensions[0] === name) dataset.make_scale(name);
}
for (const [name, { dimensions }] of Object.entries(variables)) {
  if (dimensions[0] !== name)
    dimensions.forEach((dimension, i) => file.get(name).attach_scale(i, `/${dimension}`));
}
file.close();
process.stdout.write(FS.readFile('/out.nc'));
