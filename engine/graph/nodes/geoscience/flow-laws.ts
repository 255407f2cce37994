/** A published creep law. docs/geoscience.md has the full references, and the tables that the values were checked against. */
export interface FlowLaw {
  /** As measured, in the units of the source. Water fugacity, where a law has it, is folded in at 1000 MPa. */
  prefactor: string;
  /** Of the stress for dislocation creep, and of the grain size for diffusion creep. */
  exponent: number;
  energy: string;
  volume: string;
}

const law = (prefactor: string, exponent: number, kilojoules: number, cubicCentimetres: number): FlowLaw => ({
  prefactor,
  exponent,
  energy: `${kilojoules} kJ/mol`,
  volume: `${cubicCentimetres} cm³/mol`,
});

/** The choice for a law that is typed in. Its empty sockets are those of the first law. */
export const OWN_LAW = 'Your own numbers';

export const DISLOCATION_LAWS: Record<string, FlowLaw> = {
  'Dry olivine (Hirth & Kohlstedt 2003)': law('1.1e5 MPa^-3.5/s', 3.5, 530, 14),
  'Wet olivine (Hirth & Kohlstedt 2003)': law('1600*1000**1.2 MPa^-3.5/s', 3.5, 520, 22),
  'Dry olivine (Karato & Wu 1993)': law('2.42e-16 Pa^-3.5/s', 3.5, 540, 20),
  'Wet olivine (Karato & Wu 1993)': law('3.9e-15 Pa^-3/s', 3, 430, 15),
  'Wet quartzite (Gleason & Tullis 1995)': law('1.1e-28 Pa^-4/s', 4, 223, 0),
  'Wet anorthite (Rybacki & Dresen 2000)': law('10**2.6 MPa^-3/s', 3, 356, 0),
  'Dry anorthite (Rybacki & Dresen 2000)': law('10**12.7 MPa^-3/s', 3, 648, 0),
  'Dry Maryland diabase (Mackwell et al. 1998)': law('8 MPa^-4.7/s', 4.7, 485, 0),
};

export const DIFFUSION_LAWS: Record<string, FlowLaw> = {
  'Dry olivine (Hirth & Kohlstedt 2003)': law('1.5e9 µm³/MPa/s', 3, 375, 6),
  'Wet olivine (Hirth & Kohlstedt 2003)': law('2.5e7*1000 µm³/MPa/s', 3, 375, 10),
  'Wet anorthite (Rybacki & Dresen 2000)': law('10**1.7 µm³/MPa/s', 3, 170, 0),
  'Dry anorthite (Rybacki & Dresen 2000)': law('10**12.1 µm³/MPa/s', 3, 467, 0),
};
