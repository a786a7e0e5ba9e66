export { DatasetService, type DatasetStore, type Packer } from './weather-service';
export { packDataset, type PackedDataset } from './pack-dataset';
