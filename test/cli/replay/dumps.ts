/** A legacy file of one point, whose array "p" holds `value`. */
export const dump = (value) =>
  `# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 1 1 1\nPOINT_DATA 1\nSCALARS p double\n${value}\n`;

/** A `.pvd` of [time, file] pairs. */
export const pvd = (...entries) =>
  `<VTKFile type="Collection"><Collection>${entries
    .map(([time, file, more = ""]) => `<DataSet timestep="${time}" file="${file}" ${more}/>`)
    .join("")}</Collection></VTKFile>`;
