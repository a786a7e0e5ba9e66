// Sets today's protos beside each release's, and writes down since which release each of their terms exists.
import { releasedProtos, registryOf } from './releases.mjs';

/** Ends the comment of a field whose loss makes no result wrong, so that it may be sent to any server. */
const IGNORABLE = 'An older server may ignore it.';

const ownTypes = (registry, kind) =>
  [...registry].filter((type) => type.kind === kind && type.typeName.startsWith('lull.'));

const MEMBERS = { message: 'fields', enum: 'values', service: 'methods' };

/** @param image Today's descriptors, with their comments. */
export function termsSource(image) {
  const today = registryOf(image);
  const releases = releasedProtos();
  const firstWith = (has) => (releases.some(has) ? releases.findIndex(has) : releases.length);
  const termOf = ({ typeName, kind }, { name }) => ({
    name: `${typeName}.${name}`,
    since: firstWith((release) =>
      release.get(typeName)?.[MEMBERS[kind]].some((member) => member.name === name),
    ),
  });
  const byNumber = (kind, describe) =>
    Object.fromEntries(
      ownTypes(today, kind).map((type) => [
        type.typeName,
        Object.fromEntries(
          type[MEMBERS[kind]].map((member) => [
            member.number,
            { ...termOf(type, member), ...describe(member) },
          ]),
        ),
      ]),
    );
  const table = {
    messages: byNumber('message', (field) => ({
      key: field.jsonName,
      kind: field.fieldKind === 'list' || field.fieldKind === 'map' ? field.fieldKind : undefined,
      message: field.message?.typeName,
      enum: field.enum?.typeName,
      isIgnorable: commentOf(field).endsWith(IGNORABLE) || undefined,
    })),
    enums: byNumber('enum', () => ({})),
    methods: Object.fromEntries(
      ownTypes(today, 'service').flatMap((service) =>
        service.methods.map((method) => [
          `/${service.typeName}/${method.name}`,
          { ...termOf(service, method), request: method.input.typeName },
        ]),
      ),
    ),
    firstMessages: releases.map(
      (release, index) =>
        ownTypes(release, 'message').find(({ typeName }) => !releases[index - 1]?.get(typeName))?.typeName ??
        '',
    ),
  };
  return `export const termsJson: string = ${JSON.stringify(JSON.stringify(table))};\n`;
}

/** The comment above a field of a top-level message, on one line. */
function commentOf({ parent, proto }) {
  const file = parent.file.proto;
  // In a descriptor, 4 is the field that lists a file's messages, and 2 the one that lists a message's fields.
  const path = [4, file.messageType.indexOf(parent.proto), 2, parent.proto.field.indexOf(proto)].join();
  const location = file.sourceCodeInfo?.location.find(
    (one) => one.path.length === 4 && one.path.join() === path,
  );
  return (location?.leadingComments ?? '').replace(/\s+/g, ' ').trim();
}
