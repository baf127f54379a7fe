// Plotly's core, which includes the scatter trace and no other.
import Plotly from 'plotly.js/lib/core';

export default Plotly;
