// The frame round every page: navigation, heading, notices and the device's name.
import { describeDevice, version } from 'montegpu';
import { button, type Child, element } from './dom.js';
import { Gpu } from './gpu.js';
import { type Entry, Page } from './page.js';

export const linkTo = ({ id }: Entry): string => (id ? `?demo=${id}` : location.pathname);

const notice = (...children: Child[]): HTMLElement => element('div', { class: 'notice' }, ...children);

function gpuNotices(gpu: Gpu): HTMLElement[] {
  const { state } = gpu;
  if (state.kind === 'missing') {
    const advice =
      'The demos compute everything on your own GPU. Try a recent Chrome, Edge, Safari or Firefox, with hardware acceleration on. ' +
      'The montegpu package also runs in Node, even without a GPU.';
    return [
      notice(element('h2', {}, 'This page needs WebGPU'), element('p', {}, state.reason), element('p', {}, advice)),
    ];
  }
  if (state.kind === 'given-up') {
    const text = 'The GPU device was lost and has not come back for good. A smaller size may help. ';
    return [
      notice(
        text,
        button('Try again', () => void gpu.open(true)),
      ),
    ];
  }
  if (state.kind !== 'ready' || !state.recovered) return [];
  const recovered = notice(
    'The GPU device was lost. Work in progress began again on a new one, with the same settings. ',
  );
  recovered.append(button('Dismiss', () => recovered.remove()));
  return [recovered];
}

function deviceLine({ device }: Gpu): string {
  if (!device) return `montegpu ${version}`;
  const { name, software } = describeDevice(device);
  return `montegpu ${version} on ${name}${software ? ', a software device: a real GPU is far faster' : ''}`;
}

export async function showSite(home: Entry, pages: readonly Entry[]): Promise<void> {
  const id = new URLSearchParams(location.search).get('demo');
  const entry = pages.find((page) => page.id === id) ?? home;
  const link = (to: Entry) =>
    element('a', { href: linkTo(to), ...(to === entry && { 'aria-current': 'page' }) }, to.label);

  const gpu = new Gpu();
  const trouble = element('div', { role: 'alert' });
  const complaints = element('div', { role: 'status' });
  const complain = (lines: string[]) => complaints.replaceChildren(...lines.map((line) => notice(line)));
  const page = new Page(gpu, complain);
  const footer = element('footer');
  const heading = element('div', { class: 'heading' }, element('h1', {}, entry.title), element('p', {}, entry.summary));
  const main = element(
    'main',
    { id: 'main', class: entry === home ? 'home' : '' },
    heading,
    trouble,
    complaints,
    page.element,
  );
  document.title = `${entry.title} · montegpu`;
  document.body.append(
    element('a', { class: 'skip', href: '#main' }, 'Skip to the demo'),
    element('header', {}, link(home), element('nav', { 'aria-label': 'Demos' }, ...pages.map(link))),
    main,
    footer,
  );
  if (id && entry === home) complain([`There is no demo called “${id.slice(0, 40)}”.`]);

  gpu.watch(() => {
    trouble.replaceChildren(...gpuNotices(gpu));
    footer.textContent = deviceLine(gpu);
    main.dataset.gpu = gpu.state.kind;
  });
  void gpu.open();
  const loaded = await entry.load().catch(() => complain(['This demo could not be loaded. Try reloading the page.']));
  loaded?.mount(page);
}
