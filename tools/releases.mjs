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

/** The declarations of a release's API, without their comments. */
export const typesOf = (commit) => join(folder, `${commit}.api.txt`);

/** The released commits, oldest first. */
export const releasedCommits = JSON.parse(readFileSync(commitsFile, 'utf8'));

export const registryOf = (image) => createFileRegistry(fromBinary(FileDescriptorSetSchema, image));

/** The API's declarations in each release, oldest first. */
export const releasedTypes = () => releasedCommits.map((commit) => readFileSync(typesOf(commit), 'utf8'));

/** The protos of each release, oldest first. */
export const releasedProtos = () =>
  releasedCommits.map((commit) => registryOf(readFileSync(imageOf(commit))));
