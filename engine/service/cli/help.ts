const WHERE = `Where (a constant, an integral or an extreme needs none):
  --at X[,Y[,Z]]       that input; it repeats, and takes units: --at 100km,-30km
  --points FILE        the rows of a table or a .npy file; - is standard input
    --columns A,B      which columns, by heading or from 1, unless they are headed x, y and z
    --decimal MARK     point or comma, where a number such as 1,234 is ambiguous
  --on NAME            the nodes of a mesh or an index set, or the particles of a swarm`;

const SET = `  --set NAME=VALUE     another value for a constant, or for the input NODE.SOCKET; it repeats`;

const STEP = `  --step N             after N steps of the model's Run, and the solve that follows them:
                       0 is after the first solve, and end is the state in which the model ends`;

export const HELP = {
  serve: `Lithograph builds and evaluates the functions of Underworld 2 models.

Usage:
  lithograph [MODEL]                        serve the editor on this machine, with MODEL open
  lithograph FOLDER                         the same, with a folder of checkpoints open as a run
  lithograph eval MODEL --node NAME [WHERE] evaluate nodes
  lithograph check MODEL                    list a model's problems, and what an import skipped
  lithograph run MODEL [--steps N]          run a model, and give a row for each step
  lithograph convert MODEL OUT              write a model as .json, .py or .ipynb
  lithograph patch SCRIPT --set NAME=VALUE  change values in a script, and nothing else
  lithograph time MODEL --node NAME WHERE   time one function

MODEL is a saved model (.json), an Underworld script (.py) or a notebook (.ipynb).
A script is read, never run. Files that it loads are looked for beside it.

Options:
  --results FOLDER     fill MODEL's variables from these checkpoints, which a job may still be writing
  --port N             the editor's port; 0 takes any that is free
  --no-open            do not start a browser
${SET}
  -h, --help           this page, or after a command its own
  -v, --version        the version

Examples:
  lithograph slab.py
  lithograph slab.py --results output
  lithograph eval slab.py --node viscosity --at 0.5,0.9
  lithograph eval slab.py --node viscosity --on swarm --out viscosity.vtu
  lithograph convert slab.json slab.py

Exit status: 0 when all went well, 1 when the model or a requested node has an error,
2 for a wrong call or a file that cannot be read.
`,
  eval: `Usage: lithograph eval MODEL --node NAME... [WHERE] [--step N] [--set NAME=VALUE]... [--format F] [--out FILE]

Evaluates nodes. One node's error does not stop the others.
Without --step, variables hold their initial conditions.

Options:
  --node NAME          a node, or one of its outputs as NODE.OUTPUT; it repeats.
                       A mesh or a swarm gives its coordinates
${STEP}
  --results FOLDER     with --step, fill the variables from that step's checkpoints, and solve nothing
${SET}
  --format F           table (the default), json, csv, npy, vtu or h5
  --units U            shown, for the units that the editor shows, or scaled, which names each scale.
                       Without it, numbers are scaled and nothing is named
  --out FILE           write there, in the format of its suffix

${WHERE}

Examples:
  lithograph eval slab.py --node density --node viscosity --at 0.5,0.9 --at -1,2
  lithograph eval slab.py --node temperature --points wells.csv --format csv
  lithograph eval slab.py --node strength --on mesh --set "depth=660 km" --out strength.vtu
  lithograph eval slab.py --results output --step 100 --node viscosity --on swarm
  lithograph eval slab.py --node swarm --out swarm.h5
  lithograph eval convection.json --node extremes.max --format json
`,
  check: `Usage: lithograph check MODEL [--step N] [--set NAME=VALUE]... [--format json]

Lists a model's problems, and the statements that an import skipped. Variables, integrals
and figures' inputs are checked too. The exit status is 1 if there is an error.
Only with --step are its systems solved, to find what goes wrong then.

Options:
${STEP}
${SET}
  --format F           table (the default) or json

Examples:
  lithograph check slab.py
  lithograph check slab.ipynb --format json
`,
  run: `Usage: lithograph run MODEL [--steps N] [--until TIME] [--node NAME]... [--preview] [--set NAME=VALUE]...
                            [--format F] [--out FOLDER [--every N]]

Runs a model, and gives a row for each step: its number, the model time, the root-mean-square
velocity and each --node, all as they are after that step's solve, and scaled as the model is.
With neither --steps nor --until, it stops where the model does.

Options:
  --steps N            stop after this many steps
  --until TIME         stop at this model time; it takes units: --until 10Myr
  --node NAME          a number to follow, such as an integral; it repeats
  --preview            use the coarser mesh and swarm that the editor would
${SET}
  --format F           table (the default), csv or json
  --out FOLDER         save checkpoints there, which Underworld loads and ParaView opens
  --every N            steps between checkpoints; the last step is saved too

Examples:
  lithograph run convection.py --steps 200 --node Nu
  lithograph run slab.json --until 20Myr --preview --format csv
  lithograph run slab.json --steps 100 --out output --every 10
`,
  convert: `Usage: lithograph convert MODEL OUT [--target NAME] [--set NAME=VALUE]...

Writes a model as a saved model (.json), an Underworld script (.py) or a notebook (.ipynb),
by OUT's suffix. Data that a script needs is written beside it.

Options:
  --target NAME       what a script or a notebook is for: underworld2, which is usual, or underworld3
${SET}

Examples:
  lithograph convert slab.ipynb slab.json
  lithograph convert slab.py slab3.py --target underworld3
  lithograph convert slab.json run.py --set "mesh.resolution=(512, 256)"
`,
  patch: `Usage: lithograph patch SCRIPT --set NAME=VALUE... [--out FILE] [--in-place]

Changes those values in a script or a notebook, and leaves every other byte as it is. The result
is read back, and nothing is written unless it has every value. With neither option, prints the diff.

Options:
${SET}
  --out FILE           write the patched copy there
  --in-place           change SCRIPT itself

Examples:
  lithograph patch slab.py --set slabViscosity=200 --set "depth=660 km"
  lithograph patch slab.ipynb --set "mesh.resolution=(512, 128)" --out fine.ipynb
`,
  time: `Usage: lithograph time MODEL --node NAME WHERE [--set NAME=VALUE]... [--format json]

Times one function on one thread, with no result served from a cache: the first run, which
compiles it, and the best of at least seven. Building meshes, swarms and variables is left out.

Options:
  --node NAME          a node, or one of its outputs as NODE.OUTPUT
${SET}
  --format F           table (the default) or json

${WHERE}

Examples:
  lithograph time slab.py --node viscosity --on swarm
`,
};
