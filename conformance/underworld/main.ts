// Puts the cases, and the exports of cases and models, to a real Underworld.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { writeScript } from '../../engine/io/export/index.ts';
import { HELPERS } from '../../engine/io/export/underworld2/helpers/index.ts';
import { questionsFile, questionsOf, snapped, type Answer, type Question } from '../answers.ts';
import { ask, succeeds, type Reply } from './python.ts';
import { compare, logOf, previewOf, type Comparison } from './runs.ts';
import { SUBJECTS, subjectsFor, type Subject } from './subjects.ts';
import { checkVersion3 } from './version3.ts';

const USAGE = 'usage: npm run underworld -- --python PATH [--mpirun PATH] [--record] [CASE…]';

const counts = { agreed: 0, recorded: 0, failed: 0 };
const helpersRun = new Set<string>();

function fail(where: string, why: string): void {
  counts.failed++;
  console.log(`FAILED ${where}: ${why}`);
}

/** How an answer differs from the one that is wanted, if it does. */
function differenceOf(given: Answer, wanted: Answer, question: Question): string | undefined {
  const got = snapped(given, wanted, question);
  if (isDeepStrictEqual(got, wanted)) return undefined;
  const [is, shouldBe] = [got, wanted].map((answer) =>
    answer === 'refused' ? answer : `${answer.values.length} × ${answer.values[0]?.length} ${answer.type}`,
  );
  if (got === 'refused' || wanted === 'refused' || is !== shouldBe) return `it is ${is}, not ${shouldBe}`;
  const row = got.values.findIndex((values, i) => !isDeepStrictEqual(values, wanted.values[i]));
  return `row ${row} is ${got.values[row]}, not ${wanted.values[row]}`;
}

function askable(name: string, questions: readonly Question[]): Question[] {
  const kept = questions.filter(({ step = 0, results }) => !results && (step === 0 || step === 'end'));
  if (kept.length < questions.length) console.log(`${name}: questions about checkpoints or later steps are left out`);
  return kept;
}

/** Fills in the answers that are null, and replaces those that differ. The rest stay, so that rounding changes no file. */
function record({ name, script }: Subject, python: string): void {
  if (!script) return;
  const all = questionsOf(script);
  const questions = askable(name, all);
  const reply = ask([python], { text: readFileSync(script, 'utf8'), folder: dirname(script) }, questions);
  const before = counts.recorded;
  questions.forEach((question, i) => {
    for (const [key, old] of Object.entries(question.answers)) {
      const got = reply.answers[i][key];
      const change = got && (old ? differenceOf(got, old, question) : 'it is new');
      if (!got) fail(name, `the script has no ${key} at that step`);
      else if (!change) counts.agreed++;
      else {
        console.log(`${name}: recorded ${key}: ${change}`);
        question.answers[key] = got;
        counts.recorded++;
      }
    }
  });
  // Each table of numbers is on one line.
  const text = JSON.stringify(all, null, 1).replace(/\[\s*\[[^{}]*?\]\s*\]/g, (table) => table.replace(/\s/g, ''));
  if (counts.recorded > before) writeFileSync(questionsFile(script), `${text}\n`);
}

/** Where a solver starts from decides its last digits. */
const RESTART_TOLERANCE = 1e-6;

function judge(where: string, what: string, { difference, column }: Comparison, tolerance: number): void {
  const finding = `${what} by ${difference.toExponential(1)}, in ${column}`;
  if (!(difference <= tolerance)) return fail(where, finding);
  counts.agreed++;
  console.log(`${where}: ${finding}`);
}

async function check(subject: Subject, python: string, mpirun: string): Promise<void> {
  const loaded = await subject.load();
  const questions = askable(subject.name, loaded.questions);
  const { text, files } = writeScript(loaded.model);
  let serial: Reply | undefined;
  for (const launcher of [[], [mpirun, '-n', '2']]) {
    const where = `${subject.name}, ${serial ? 'on two processes' : 'in serial'}`;
    const reply = ask([...launcher, python], { text, files }, questions, serial);
    serial ??= reply;
    for (const helper of reply.helpers) helpersRun.add(helper);
    if (subject.tolerance) {
      const log = logOf(reply);
      judge(
        where,
        'its log differs from the preview',
        compare(log, previewOf(loaded.model, Object.keys(log))),
        subject.tolerance,
      );
      const again = ask([...launcher, python], { text, files, killedAt: 2 }, questions);
      for (const helper of again.helpers) helpersRun.add(helper);
      if (!again.printed.includes('Restarting from step')) fail(where, 'it did not restart');
      const difference = compare({ ...logOf(again), ...again.checkpoint }, { ...log, ...reply.checkpoint });
      judge(where, 'a restart changes it', difference, RESTART_TOLERANCE);
    }
    questions.forEach((question, i) => {
      for (const [key, wanted] of Object.entries(question.answers)) {
        if (!wanted) throw new Error(`${key} has no answer yet: record one`);
        // The export leaves out a node that is refused everywhere.
        const difference = differenceOf(reply.answers[i][key] ?? 'refused', wanted, question);
        if (difference) fail(where, `${key}: ${difference}`);
        else counts.agreed++;
      }
    });
  }
}

function refuse(why: string): never {
  console.error(`${why}, so nothing was done.\n${USAGE}`);
  process.exit(2);
}

function options(): { python?: string; mpirun?: string; record?: boolean; names: string[] } {
  try {
    const { values, positionals } = parseArgs({
      options: { python: { type: 'string' }, mpirun: { type: 'string' }, record: { type: 'boolean' } },
      allowPositionals: true,
    });
    return { ...values, names: positionals };
  } catch (error) {
    return refuse((error as Error).message.split('. ')[0]);
  }
}

/** Scripts run in another folder. A bare name is looked for on the PATH. */
const located = (program: string): string => (/[/\\]/.test(program) ? resolve(program) : program);

const { names, record: isRecording, ...programs } = options();
const python = located(programs.python ?? refuse('No Python with Underworld was given'));
const unknown = names.find((name) => subjectsFor(name).length === 0);
if (unknown) refuse(`There is no case called ${unknown}`);
const subjects = names.length > 0 ? names.flatMap(subjectsFor) : SUBJECTS;

async function checkVersion2(): Promise<void> {
  const launchers = programs.mpirun ? [located(programs.mpirun)] : ['mpirun', 'mpiexec'];
  const mpirun = isRecording
    ? ''
    : (launchers.find((launcher) => succeeds(launcher, '-n', '2', python, '-c', '')) ??
      refuse(`Two processes cannot be started with ${launchers.join(' or ')}`));

  for (const subject of subjects) {
    console.log(subject.name);
    try {
      if (isRecording) record(subject, python);
      else await check(subject, python, mpirun);
    } catch (error) {
      fail(subject.name, (error as Error).message);
    }
  }

  if (!isRecording) {
    const idle = [...HELPERS.keys()].filter((helper) => !helpersRun.has(helper));
    console.log(`${helpersRun.size} of the export's ${HELPERS.size} helper functions ran.`);
    if (names.length === 0 && idle.length > 0) fail('helpers', `nothing runs ${idle.join(', ')}`);
  }
}

if (succeeds(python, '-c', 'import underworld')) await checkVersion2();
else if (!succeeds(python, '-c', 'import underworld3')) refuse(`${python} cannot import underworld or underworld3`);
else if (isRecording) refuse('Answers are recorded from Underworld 2');
else
  await checkVersion3(subjects, python, programs.mpirun && located(programs.mpirun), {
    agree: () => void counts.agreed++,
    fail,
  });
console.log(
  `${counts.agreed} answers agreed, ${isRecording ? `${counts.recorded} were recorded, ` : ''}${counts.failed} failed.`,
);
process.exitCode = counts.failed > 0 ? 1 : 0;
