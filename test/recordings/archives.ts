// NumPy arrays and workbooks, built byte by byte.
import { strToU8, zipSync } from 'fflate';

export function npy(descr, shape, data) {
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': (${shape},), }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\x00..${header}`, 'latin1');
  start.writeUInt16LE(header.length, 8);
  return Buffer.concat([start, new Uint8Array(data.buffer)]);
}

export const doubles = (...values) => npy("'<f8'", values.length, Float64Array.from(values));

/** One sheet. Style 1 shows a date. */
export function workbook(rowsXml, properties = '') {
  const link = (id, type, target) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets><sheet name="Drive" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('a', 'worksheet', '/xl/s.xml')}${link('b', 'styles', 'styles.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss.000"/>
      <numFmt numFmtId="165" formatCode="[Red]0.0&quot; m/s&quot;"/></numFmts>
      <cellXfs><xf numFmtId="165"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    'xl/s.xml': `<x:worksheet><x:sheetData>${rowsXml}</x:sheetData></x:worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

export const textCell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
export const numberCell = (number, style = 0) => `<c s="${style}"><v>${number}</v></c>`;
export const row = (...cells) => `<row>${cells.join('')}</row>`;
