import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/base/text.js';

const TEXT = 'β: 0.44\n\nname: 温度 𝜏\n';
const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

test.each(Object.keys(ENCODERS))('%s is read with or without a mark, with any line ends', (name) => {
  for (const mark of ['', '\uFEFF']) {
    for (const end of ['\n', '\r\n', '\r', '\r\r\n']) {
      expect(decodeText(ENCODERS[name](mark + TEXT.replaceAll('\n', end)), 'a.txt')).toBe(TEXT);
    }
  }
});

test('the marks of joined files and the end mark of DOS are dropped', () => {
  expect(decodeText(Buffer.from('\uFEFF1\n\uFEFF2\n\x1a'), 'a.txt')).toBe('1\n2\n');
  expect(decodeText(new Uint8Array(0), 'a.txt')).toBe('');
});

test('a code page is not guessed, but can be named', () => {
  const bytes = Buffer.from('a\r\nb\r\n\xb5 \x80\r\n', 'latin1');
  expect(() => decodeText(bytes, 'a.txt')).toThrow('a.txt, line 3: this is not UTF-8 text; save the file as UTF-8');
  expect(decodeText(bytes, 'a.txt', { encoding: 'windows-1252' })).toBe('a\nb\nµ €\n');
  expect(() => decodeText(bytes, 'a.txt', { encoding: 'ansi' })).toThrow(/encoding must be .*"ansi"/);
});

test('what is not text is called by its name', () => {
  expect(() => decodeText(gzipSync('1'), 'a.gz')).toThrow('a.gz is compressed');
  expect(() => decodeText(Buffer.from('PK\x03\x04'), 'a.xlsx')).toThrow('zip archive');
  expect(() => decodeText(Buffer.from('1\n2\n\0\0\0\0'), 'a.txt')).toThrow('line 3: a zero byte');
  expect(() => decodeText(ENCODERS['UTF-16LE']('1\n22').subarray(0, 7), 'a.txt')).toThrow('line 2: this is not UTF-16');
});
