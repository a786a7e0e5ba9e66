version: v2
clean: true
inputs:
  - directory: proto
  # What a refused call carries in its trailer.
  - directory: node_modules/google-proto-files
    paths:
      - node_modules/google-proto-files/google/rpc/status.proto
      - node_modules/google-proto-files/google/rpc/error_details.proto
plugins:
  # The messages alone, so that an embedded run never loads gRPC.
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: libs/contracts/src/generated/messages
    strategy: all
    opt:
      - outputServices=false
      - &common outputJsonMethods=false,exportCommonSymbols=false,useExactTypes=false,useMapType=true,stringEnums=true,enumsAsLiterals=true,removeEnumPrefix=true,esModuleInterop=true,importSuffix=.js
  - local: [node, node_modules/ts-proto/protoc-gen-ts_proto]
    out: libs/contracts/src/generated/grpc
    strategy: all
    opt:
      - outputServices=grpc-js
      - *common
