import type { StylesheetJson } from 'cytoscape';
import { themeColour } from './theme.js';

/** How the drawing looks in the present theme. Later rules win. */
export function drawingStyle(): StylesheetJson {
  const [paper, ink, muted] = [themeColour('paper'), themeColour('ink'), themeColour('muted')];
  const [line, accent, path] = [themeColour('edge'), themeColour('accent'), themeColour('path')];
  const text = {
    'font-family': getComputedStyle(document.body).fontFamily,
    'text-outline-color': paper,
    'text-outline-width': 2.5,
    'overlay-opacity': 0,
  };
  const stroke = (colour: string, width: number): object => ({
    'line-color': colour,
    'target-arrow-color': colour,
    width,
  });
  const ring = (colour: string): object => ({
    'outline-color': colour,
    'outline-width': 3,
    'outline-offset': 3,
  });
  return [
    {
      selector: 'node',
      style: {
        ...text,
        width: 26,
        height: 26,
        'background-color': 'data(colour)',
        label: 'data(caption)',
        color: ink,
        'font-size': 14,
        'min-zoomed-font-size': 6,
        'text-valign': 'bottom',
        'text-margin-y': 7,
        'text-wrap': 'ellipsis',
        'text-max-width': '110px',
        'text-events': 'yes',
      },
    },
    {
      selector: 'edge',
      style: {
        ...text,
        ...stroke(line, 1.2),
        'curve-style': 'bezier',
        'control-point-step-size': 22,
        'target-arrow-shape': 'triangle',
        'target-distance-from-node': 3,
        'arrow-scale': 0.9,
        color: muted,
        'font-size': 10,
        'min-zoomed-font-size': 7,
        'text-rotation': 'autorotate',
        'text-wrap': 'ellipsis',
        'text-max-width': '110px',
      },
    },
    { selector: 'node.above', style: { 'text-valign': 'top', 'text-margin-y': -7 } },
    { selector: 'edge.named', style: { label: 'data(type)' } },
    { selector: 'edge.aside', style: { label: '' } },
    { selector: 'edge.near', style: stroke(themeColour('near'), 1.4) },
    {
      selector: 'edge.path, edge.hover, edge.current',
      style: { label: 'data(type)' },
    },
    { selector: '.aside', style: { opacity: 0.6 } },
    { selector: 'edge.path', style: { ...stroke(path, 3), color: ink, 'z-index': 2 } },
    { selector: 'node.path, node.end', style: { ...ring(path), 'font-weight': 'bold' } },
    { selector: 'edge.current', style: { ...stroke(accent, 3), color: ink } },
    { selector: 'node.current', style: { ...ring(accent), 'font-weight': 'bold' } },
    {
      selector: '.current, .hover',
      style: { opacity: 1, 'z-index': 3, 'text-max-width': '400px' },
    },
  ];
}
