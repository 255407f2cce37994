import { Fragment, type ReactNode } from 'react';
import { definitionOf, groupOf, type NodeDefinition } from '../../engine/web/graph.ts';
import type { ModelNode, Problem } from '../../engine/web/model.ts';
import { NodeStatistics } from '../insight/NodeStatistics.tsx';
import { useDocument } from '../store/document.ts';
import { editNode, editSetting } from '../store/graph.ts';
import { useNodeReport, useProblems } from '../store/report.ts';
import { useView } from '../store/view.ts';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { GroupNameField, NameField } from '../ui/fields/NodeFields.tsx';
import { SettingField } from '../ui/fields/SettingField.tsx';
import { TextArea } from '../ui/fields/TextFields.tsx';
import { lazyComponent } from '../ui/lazy.ts';
import { NodeLink } from '../ui/NodeLink.tsx';
import { ProblemList } from './ProblemList.tsx';
import { Section, Property } from './Property.tsx';
import { Inputs, Outputs } from './Sockets.tsx';

const TypesetFormula = lazyComponent('TypesetFormula', () => import('./TypesetFormula.tsx'));

interface SettingsProps {
  node: ModelNode;
  problems: readonly Problem[];
  areFormulae: boolean;
}

function Settings({ node, problems, areFormulae }: SettingsProps): ReactNode {
  const group = useDocument(({ model }) => groupOf(node, model)?.name);
  if (group !== undefined && !areFormulae)
    return (
      <Property label="Group" help="The name of the group, for all its uses.">
        <GroupNameField group={group} />
      </Property>
    );
  return Object.entries(definitionOf(node.type)?.settings ?? {})
    .filter(([name, { unless = '', isImported }]) => !(unless in node.inputs) && (!isImported || name in node.settings))
    .filter(([, { kind }]) => (kind === 'formula') === areFormulae)
    .map(([key, setting]) => (
      <Property key={key} label={setting.label} help={setting.help}>
        <SettingField
          setting={setting}
          value={node.settings[key]}
          problems={problems}
          onChange={(value) => editSetting(node.name, key, value)}
        />
      </Property>
    ));
}

function Note({ node }: { node: ModelNode }): ReactNode {
  const write = (text: string): void => editNode(node.name, (draft) => (draft.note = text || undefined));
  return (
    <Property label="Note">
      <TextArea label="Note" placeholder="A comment for the script" value={node.note ?? ''} onChange={write} />
    </Property>
  );
}

function Help({ definition: { help, underworld } }: { definition: NodeDefinition }): ReactNode {
  return (
    <p className="node-help">
      {help}
      {underworld && (
        <>
          {' '}
          In Underworld: <code>{underworld}</code>
        </>
      )}
    </p>
  );
}

export function NodeInspector({ node }: { node: ModelNode }): ReactNode {
  const { name } = node;
  const definition = definitionOf(node.type);
  const selected = useView(({ selection }) => selection.length);
  const problems = useProblems(name);
  const report = useNodeReport(name);
  const blockedBy = report?.blockedBy;
  return (
    <>
      <header aria-description="Its name here, in Python and on the command line">
        <NameField node={name} />
        <span className="muted">
          {definition?.title ?? node.type}
          {node.bypass && ' · bypassed'}
          {selected > 1 && ` · last of ${selected} selected`}
        </span>
      </header>
      {/* Keyed, so that half-typed text does not follow the selection to another node. */}
      <Fragment key={name}>
        <Settings node={node} problems={problems} areFormulae />
        <Section title="Inputs">
          <Inputs node={node} />
        </Section>
        <Section title="Settings">
          <Settings node={node} problems={problems} areFormulae={false} />
        </Section>
        <ErrorBoundary name="The formula">
          <TypesetFormula node={name} />
        </ErrorBoundary>
        <Section title="Result">
          <Outputs node={node} report={report} />
          <ErrorBoundary name="The range of values">
            <NodeStatistics name={name} />
          </ErrorBoundary>
        </Section>
        <Section title="About">
          {definition && <Help definition={definition} />}
          <Note node={node} />
        </Section>
      </Fragment>
      {/* Last, and held in view, so that a field does not move when what is typed in it goes wrong. */}
      <div className="inspector-problems">
        {problems.length > 0 && <ProblemList problems={problems} />}
        {blockedBy && (
          <p className="node-help">
            It waits for a problem in <NodeLink path={blockedBy} />.
          </p>
        )}
      </div>
    </>
  );
}
