import { code, table } from './manual-markdown.mjs';

const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const fullName = (command) => (command.parent ? `${fullName(command.parent)} ` : '') + command.name();
const descendants = (command) => command.commands.flatMap((child) => [child, ...descendants(child)]);

function placeholder(argument) {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

/** The row of an argument or a flag. */
function row(name, { description, argChoices, defaultValue, mandatory }) {
  const notes = [
    description,
    argChoices && `one of ${argChoices.map(code).join(', ')}`,
    defaultValue !== undefined && `default: ${code(defaultValue)}`,
    mandatory && 'required',
  ];
  return [code(name), notes.filter(Boolean).map(sentence).join(' ')];
}

/** A commander program in Markdown: a list of its commands, then the arguments and flags of each. */
export function commandTables(program) {
  const commands = descendants(program).filter(
    (command) => command.commands.length === 0 || command.registeredArguments.length > 0,
  );
  const index = commands.map((command) => [
    `[${code(fullName(command))}](#${fullName(command).replaceAll(' ', '-')})`,
    sentence(command.description()),
  ]);
  const sections = commands.flatMap((command) => [
    `### ${code(fullName(command))}`,
    table(
      ['Takes', 'Meaning'],
      [
        ...command.registeredArguments.map((argument) => row(placeholder(argument), argument)),
        ...command.options.map((option) => row(option.flags, option)),
      ],
    ),
  ]);
  return [table(['Command', 'Does'], index), ...sections].join('\n\n');
}
