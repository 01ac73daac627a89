import { HOME, PAGES } from './pages.js';
import { showSite } from './shell/site.js';

void showSite(HOME, PAGES);
