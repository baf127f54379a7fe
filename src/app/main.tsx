import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import '@mantine/spotlight/styles.css';
import './app.css';
import { createRoot } from 'react-dom/client';
import { App } from './shell/App';
import { startWorkbench } from './state/start';

startWorkbench();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
