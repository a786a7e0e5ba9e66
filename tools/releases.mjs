// The releases that today's build must stay compatible with. See docs/upgrading.md.
import { createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const folder = join(root, 'libs/contracts/releases');

export const commitsFile = join(folder, 'commits.json');

/** The descriptors of a release's protos. They are committed, because a clone may have no history. */
export const imageOf = (commit) => join(folder, `${commit}.binpb`);

/** The released commits, oldest first. */
export const releasedCommits = JSON.parse(readFileSync(commitsFile, 'utf8'));

export const registryOf = (image) => createFileRegistry(fromBinary(FileDescriptorSetSchema, image));

/** The protos of each release, oldest first. */
export const releasedProtos = () =>
  releasedCommits.map((commit) => registryOf(readFileSync(imageOf(commit))));
