export { DatasetService, type DatasetStore, type Packer } from './weather-service';
export { packDataset, type PackedDataset } from './pack-dataset';
export { PROTO_QUANTITIES } from './quantity-names';
