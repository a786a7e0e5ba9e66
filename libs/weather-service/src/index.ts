export { DatasetService, type DatasetStore, type Packer } from './weather-service';
export { packDataset } from './pack-dataset';
