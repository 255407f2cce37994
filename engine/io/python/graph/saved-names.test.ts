import { expect, test } from 'vitest';
import { readScript } from '../index.ts';

const SET_UP = `import os
import underworld as uw
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(2, 2))
T = mesh.add_variable(1)
T.data[:] = 1.0
out = "output/"
`;

test.each([
  ['T.save(f"{out}heat.{step:05d}.h5")', 'heat'],
  ['T.save(out + "heat" + str(step).zfill(4))', 'heat'],
  ['T.save(os.path.join(folder, "heat-%d.h5" % step))', 'heat'],
  ['T.save("{}/{}_{:05}.h5".format(out, "heat", step))', 'heat'],
  ['name = folder + "heat_" + str(step); T.save(name + ".h5")', 'heat'],
  ['T.save(f"step_{step}/heat.h5")', 'heat'],
  ['for name, field in {"heat": T}.items(): field.save(f"{name}.{step}.h5")', 'heat'],
  ['keep(T, "heat")', 'heat'],
  ['T.save(f"heat.{step}.h5"); T.save(folder + "final.h5")', 'heat'],
  ['T.save(f"T.{step}.h5")', undefined],
  ['T.save("initial.h5")', undefined],
])('%s', (code, savedAs) => {
  const keep = 'def keep(field, name):\n    field.save(f"{out}{name}.{step}.h5")\n';
  const { model } = readScript({ name: 'a.py', text: `${SET_UP}${keep}for step in range(3):\n    ${code}\n` });
  expect(model.nodes.find(({ name }) => name === 'T').settings.savedAs).toBe(savedAs);
});
